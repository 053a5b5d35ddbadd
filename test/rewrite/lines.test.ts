import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Edits } from '../../src/rewrite/edits.js';
import { finish } from '../../src/rewrite/finish.js';
import { program, read, run } from '../support/cobol.js';
import { stripped } from '../support/split.js';
import { needing } from '../support/tools.js';

const IO = 'variables: [IO-*]';
const oracle = needing(test, 'cobc');
const head = program({ data: '01 A PIC X(99).\n01 IO-A PIC X(99).' });
const card = (sequence, code) => `${`${sequence}${code}`.padEnd(72)}TAG${sequence.slice(1)}\n`;
const tail = (lines, options) =>
  stripped(head + lines, IO, options)
    .text.split('DIVISION.\n')
    .at(-1);

test('an edited line keeps its sequence number and tag', () => {
  assert.is(
    tail(card('000100', '     MOVE 1 TO IO-A. MOVE 2 TO A IO-A.')),
    card('000100', '     MOVE 2 TO A.'),
  );
});

test('a period moves up to the statement before, past comments', () => {
  const lines =
    card('000100', '     MOVE 2 TO A') + card('000200', '* Why.') + card('000300', '     MOVE 1 TO IO-A.');
  assert.is(tail(lines), card('000100', '     MOVE 2 TO A.') + card('000200', '* Why.'));
});

test('but not past a debugging line', () => {
  const lines = '           IF A = "1" MOVE 2 TO A\n      D    DISPLAY A\n           MOVE 1 TO IO-A.\n';
  assert.is(tail(lines), '           IF A = "1" MOVE 2 TO A\n      D    DISPLAY A\n           .\n');
});

test('a statement left on a header line stays out of area A', () => {
  assert.is(tail('       P.  MOVE 1 TO IO-A. MOVE 2 TO A. *> why\n'), '       P.  MOVE 2 TO A. *> why\n');
});

oracle('a period that does not fit is wrapped', () => {
  const full = `           DISPLAY "${'x'.repeat(51)}"\n`;
  const { text } = stripped(`${head}${full}           MOVE 1 TO IO-A.\n`, IO);
  assert.is(run(text).stdout, `${'x'.repeat(51)}\n`);
});

oracle('a continued literal keeps its value when its lines are edited', () => {
  const source = `${head}           MOVE 1 TO IO-A. MOVE "AB\n      -    "CD" TO IO-A A.\n           DISPLAY A.\n`;
  assert.is(run(stripped(source, IO).text).stdout, run(source).stdout);
});

test('what follows a removed continuation is no continuation', () => {
  assert.is(
    tail('           MOVE "AB\n      -    "CD" TO IO-A. MOVE 2 TO A.\n'),
    '           MOVE 2 TO A.\n',
  );
});

test('--comment-out keeps removed and edited lines as comments', () => {
  const lines = card('000100', '     MOVE 1 TO IO-A.') + card('000200', '     MOVE 2 TO A IO-A.');
  const wanted =
    card('000100', '*    MOVE 1 TO IO-A.') +
    card('000200', '*    MOVE 2 TO A IO-A.') +
    card('000200', '     MOVE 2 TO A.');
  assert.is(tail(lines, { commentOut: true }), wanted);
});

test('generated words take the letter case of the source', () => {
  const source = `${head}           IF A = "1" MOVE 1 TO IO-A.\n`.toLowerCase();
  assert.ok(stripped(source, IO).text.endsWith('if a = "1" continue.\n'));
});

oracle('a generated literal longer than a line is continued', () => {
  for (const value of ['y'.repeat(150), `${'y'.repeat(59)}"${'z'.repeat(30)}`]) {
    const analysis = read(program({ code: 'STOP RUN.' }));
    const edits = new Edits();
    edits.insertBefore(analysis.models[0].statements[0].start, [
      { text: `DISPLAY "${value.replace('"', '""')}"`, indent: 4 },
    ]);
    assert.is(run(finish(analysis, edits).bytes).stdout, `${value}\n`);
  }
});

test('a result whose nesting changed is refused', () => {
  const analysis = read(`${head}           IF A = "1" MOVE 1 TO A.\n           MOVE 2 TO A.\n`);
  const [choice, , after] = analysis.models[0].statements;
  const edits = new Edits();
  edits.remove({ start: choice.end, end: choice.end + 1 });
  edits.depths.set(after.start, 0);
  assert.throws(() => finish(analysis, edits), /this statement would belong to another/);
});

test('a result with a new error is refused', () => {
  const analysis = read(`${head}           MOVE 2 TO A.\n`);
  const edits = new Edits();
  edits.remove(analysis.models[0].items[0].entry);
  assert.throws(() => finish(analysis, edits), /the result would not be valid: A is not declared/);
});

test.run();
