import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { clip, fold } from '../../src/estate/trace/spans.js';

const small = (min, max) => fc.integer({ min, max });
const span = fc
  .record({ offset: small(0, 30), size: small(1, 6), gap: small(0, 6), count: small(1, 6) })
  .map(({ offset, size, gap, count }) => ({ offset, size, count, stride: count === 1 ? 0 : size + gap }));
const sorted = (numbers) => [...new Set(numbers)].sort((a, b) => a - b);
const upTo = (length) => Array.from({ length }, (_, at) => at);
const bytesOf = (spans) =>
  sorted(
    spans.flatMap(({ offset, size, stride, count }) =>
      upTo(count).flatMap((run) => upTo(size).map((at) => offset + run * stride + at)),
    ),
  );

test('clip keeps exactly the bytes in the window', () => {
  fc.assert(
    fc.property(span, small(0, 60), small(1, 30), (each, from, size) =>
      assert.equal(
        bytesOf(clip(each, from, from + size)),
        bytesOf([each]).filter((at) => at >= from && at < from + size),
      ),
    ),
    { seed: 1, numRuns: 2000 },
  );
});

test('fold gives exactly the positions within an occurrence', () => {
  fc.assert(
    fc.property(span, small(0, 20), small(1, 9), small(1, 8), (each, offset, size, count) => {
      const inside = bytesOf([each]).filter((at) => at >= offset && at < offset + size * count);
      assert.equal(
        bytesOf(fold(each, [{ offset, size, count }])),
        sorted(inside.map((at) => offset + ((at - offset) % size))),
      );
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test.run();
