import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Nesting } from '../../src/classes/operations/nesting.js';
import { program, read } from '../support/cobol.js';

const procedure = `
  MAIN. ADD 1 TO A ON SIZE ERROR PERFORM FAULT.
      IF A = 1 PERFORM WORK ELSE MOVE 2 TO A.
  FAULT. EXIT.
  WORK. EXIT.`;
const [model] = read(program({ data: '01 A PIC 9.', procedure })).models;

test('an outline keeps the phrases and ELSEs that guard its statements', () => {
  assert.equal(new Nesting(model).outline(model.statements.slice(0, 5)), [
    '7: ADD 1 TO A',
    '7:   ON SIZE ERROR',
    '7:     PERFORM FAULT',
    '8: IF A = 1',
    '8:     PERFORM WORK',
    '8:   ELSE',
    '8:     MOVE 2 TO A',
  ]);
});

test('a paragraph performed only on failure is known as such', () => {
  assert.equal([...new Nesting(model).failureParagraphs(model.statements)], [1]);
});

test.run();
