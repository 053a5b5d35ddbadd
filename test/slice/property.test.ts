import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fixed, program, run } from '../support/cobol.js';
import { needing } from '../support/tools.js';
import { untidyProgram } from './generate.js';
import { sliced } from './support.js';

const seed = Number(process.env.SEED ?? 1991);
const count = Number(process.env.RUNS ?? 12);

/** What each program prints. They are compiled as one, since that is most of the cost. */
function outputsOf(sources, flags) {
  const driver = program({
    name: 'DRIVER',
    data: '01  NAME PIC X(8).',
    code: 'ACCEPT NAME. CALL NAME. STOP RUN.',
  });
  const named = sources.map(
    (source, index) => source.replace('PGM.', `C${index}.`) + fixed(`END PROGRAM C${index}.`),
  );
  const { folder } = run([driver, named.join('')], { flags: ['-O0', ...flags], input: 'C0\n' });
  return sources.map((_, index) => {
    const { status, stdout } = spawnSync('./program', {
      cwd: folder,
      input: `C${index}\n`,
      encoding: 'utf8',
      timeout: 20_000,
    });
    return { status, stdout };
  });
}

const cases = fc.sample(untidyProgram, { seed, numRuns: count }).map(({ source, line }) => {
  const lines = [{ line }];
  const assumptions = [{ name: 'A', value: '1' }];
  return [
    source,
    sliced(source, { lines }).text,
    sliced(source, { lines, assumptions }).text,
    sliced(source, { assumptions }, { mode: 'live' }).text,
  ];
});

for (const [rule, flags] of [
  ['a stack', []],
  ['exit points', ['-fperform-osvs']],
]) {
  needing(test, 'cobc')(`slices print what their programs print, when PERFORM works by ${rule}`, () => {
    const outputs = outputsOf(cases.flat(), flags);
    let printing = 0;
    cases.forEach((versions, index) => {
      const [expected, ...actual] = outputs.slice(index * versions.length, (index + 1) * versions.length);
      if (expected.status !== 0) return;
      if (expected.stdout !== '') printing++;
      actual.forEach((output, at) =>
        assert.equal(output, expected, `${versions[0]}\nbecame\n${versions[at + 1]}`),
      );
    });
    assert.ok(printing >= count / 2, `only ${printing} programs printed anything`);
  });
}

test('the slices are smaller than their programs', () => {
  const total = (version) => cases.reduce((sum, versions) => sum + versions[version].length, 0);
  assert.ok(total(1) < 0.85 * total(0), `${total(1)} of ${total(0)}`);
});

test.run();
