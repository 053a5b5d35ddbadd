import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fixed, program, run } from '../support/cobol.js';
import { stripped } from '../support/split.js';
import { needing } from '../support/tools.js';

const IO = 'variables: [IO-*]';
const oracle = needing(test, 'cobc');

function expect(name, data, code, wanted) {
  test(name, () => assert.is(stripped(program({ data, code }), IO).data, wanted));
}

expect('unused business data is never pruned', '01 A PIC X.\n01 IO-A PIC X.', 'STOP RUN.', '01 A PIC X.');
expect(
  'a group left empty goes',
  '01 G.\n  05 H.\n    10 IO-A PIC X.\n      88 SET-UP VALUE "Y".\n01 A PIC X.',
  'STOP RUN.',
  '01 A PIC X.',
);
expect(
  'a field of a record used by parts goes',
  '01 G.\n  05 IO-A PIC X.\n  05 A PIC X.',
  'MOVE "1" TO A.',
  '01 G. 05 A PIC X.',
);
expect(
  'a field of a record used whole becomes FILLER',
  '01 G.\n  05 IO-A PIC X.\n    88 ON-A VALUE "1".\n  05 A PIC X.',
  'MOVE "12" TO G.',
  '01 G. 05 FILLER PIC X. 05 A PIC X.',
);
expect(
  'so does one of a redefined record',
  '01 G.\n  05 IO-A PIC X.\n  05 A PIC X.\n01 H REDEFINES G PIC XX.',
  'STOP RUN.',
  '01 G. 05 FILLER PIC X. 05 A PIC X. 01 H REDEFINES G PIC XX.',
);
expect(
  'and one of a redefinition',
  '01 H PIC XX.\n01 G REDEFINES H.\n  05 IO-A PIC X.\n  05 A PIC X.',
  'STOP RUN.',
  '01 H PIC XX. 01 G REDEFINES H. 05 FILLER PIC X. 05 A PIC X.',
);
expect(
  'and one under a group VALUE',
  '01 G VALUE "12".\n  05 IO-A PIC X.\n  05 A PIC X.',
  'STOP RUN.',
  '01 G VALUE "12". 05 FILLER PIC X. 05 A PIC X.',
);
expect(
  'and one within RENAMES',
  '01 G.\n  05 A PIC X.\n  05 IO-A PIC X.\n  05 B PIC X.\n66 R RENAMES A THRU B.',
  'STOP RUN.',
  '01 G. 05 A PIC X. 05 FILLER PIC X. 05 B PIC X. 66 R RENAMES A THRU B.',
);
expect(
  'and one of an EXTERNAL record',
  '01 G EXTERNAL.\n  05 IO-A PIC X.\n  05 A PIC X.',
  'STOP RUN.',
  '01 G EXTERNAL. 05 FILLER PIC X. 05 A PIC X.',
);
expect(
  'an I/O redefinition goes',
  '01 G.\n  05 A PIC X.\n  05 IO-A REDEFINES A PIC 9.',
  'MOVE "1" TO G.',
  '01 G. 05 A PIC X.',
);
expect(
  'what business redefines keeps its name',
  '01 IO-A PIC X.\n01 A REDEFINES IO-A PIC 9.',
  'STOP RUN.',
  '01 IO-A PIC X. 01 A REDEFINES IO-A PIC 9.',
);
expect(
  'what a table depends on stays',
  '01 IO-N PIC 9.\n01 G.\n  05 A PIC X OCCURS 1 TO 9 DEPENDING IO-N.',
  'STOP RUN.',
  '01 IO-N PIC 9. 01 G. 05 A PIC X OCCURS 1 TO 9 DEPENDING IO-N.',
);
expect(
  'what INITIALIZE sets keeps its name',
  '01 G.\n  05 IO-A PIC 9.\n  05 A PIC X.',
  'INITIALIZE G.',
  '01 G. 05 IO-A PIC 9. 05 A PIC X.',
);
expect(
  'what CORRESPONDING pairs keeps its name',
  '01 IO-G.\n  05 A PIC X.\n  05 B PIC X.\n01 H.\n  05 A PIC X.',
  'MOVE CORR IO-G TO H.',
  '01 IO-G. 05 A PIC X. 05 FILLER PIC X. 01 H. 05 A PIC X.',
);

test('a parameter keeps its layout', () => {
  const source = program({
    linkage: '01 IO-P.\n  05 X PIC X.\n  05 Y PIC X.\n01 IO-Q PIC X.',
    using: 'IO-P',
    code: 'DISPLAY Y RETURN-CODE.',
  });
  assert.is(stripped(source, IO).data, 'LINKAGE SECTION. 01 IO-P. 05 FILLER PIC X. 05 Y PIC X.');
});

test('a lost store that business reads under another name is a warning', () => {
  const source = program({
    data: '01 IO-A PIC X.\n01 A REDEFINES IO-A PIC 9.\n01 B PIC 9.',
    code: 'MOVE "1" TO IO-A. ADD A TO B.',
  });
  assert.equal(stripped(source, IO).codes, ['io-overlap']);
});

test('GLOBAL data that a contained program uses stays', () => {
  const outer = program({ data: '01 IO-A PIC 9 GLOBAL.\n01 IO-B PIC 9 GLOBAL.', code: 'CALL "INNER".' });
  const inner = program({ name: 'INNER', code: 'ADD IO-A TO RETURN-CODE.' });
  const { text } = stripped(outer + inner + fixed('END PROGRAM INNER.\nEND PROGRAM PGM.'), IO);
  assert.ok(text.includes('IO-A PIC') && !text.includes('IO-B'));
});

const copybooks = {
  MIXED: fixed('01  :P:-REC.\n* The key.\n    05  :P:-KEY PIC X VALUE "K".\n    05  IO-:P: PIC X.'),
  ONLYIO: fixed('01  IO-AREA PIC X.'),
  PLAIN: fixed('01  PLAIN PIC X VALUE "P".'),
  OUTER: fixed('COPY PLAIN.\n01  IO-OUTER PIC X.'),
  STEPS: fixed('MOVE "1" TO IO-AREA'),
};

oracle('a copybook is expanded in place only where its text changes', () => {
  const data = 'COPY PLAIN.\nCOPY ONLYIO.\nCOPY MIXED REPLACING ==:P:== BY ==CUST==.';
  const { text } = stripped(program({ data, code: 'DISPLAY PLAIN CUST-KEY.' }), IO, { copybooks });
  const expanded = fixed(`
    COPY PLAIN.
    * Copybook MIXED, expanded here because its text changes.
    01  CUST-REC.
    * The key.
        05  CUST-KEY PIC X VALUE "K".
    * End of MIXED.
    PROCEDURE DIVISION.`);
  assert.ok(text.includes(expanded), text);
  assert.is(run(text, { files: { 'PLAIN.cpy': copybooks.PLAIN } }).stdout, 'PK\n');
});

test('a nested copybook is expanded with the one that holds it', () => {
  assert.is(
    stripped(program({ data: 'COPY OUTER.', code: 'STOP RUN.' }), IO, { copybooks }).data,
    '01 PLAIN PIC X VALUE "P".',
  );
});

test('a branch that a copybook filled gets CONTINUE', () => {
  const source = program({
    data: 'COPY PLAIN.\nCOPY ONLYIO.',
    code: 'IF PLAIN = "P"\n    COPY STEPS.\nELSE MOVE "Q" TO PLAIN.',
  });
  assert.is(
    stripped(source, IO, { copybooks }).code,
    'MAIN. IF PLAIN = "P" CONTINUE ELSE MOVE "Q" TO PLAIN.',
  );
});

test('text made by REPLACE is edited where it stands', () => {
  const source = program({
    data: 'REPLACE ==BOTH== BY ==A IO-A==.\n01 A PIC X.\n01 IO-A PIC X.',
    code: 'MOVE "1" TO BOTH.',
  });
  assert.is(stripped(source, IO).code, 'MAIN. MOVE "1" TO A.');
});

test('an edit that REPLACE would change again is declined', () => {
  const source = program({
    data: '01 A PIC X.\n01 B PIC X.\n01 IO-A PIC X.\nREPLACE ==TO A== BY ==TO B==.',
    code: 'MOVE "1" TO IO-A A.',
  });
  assert.throws(
    () => stripped(source, IO),
    /not rewritten: after the edit, the text here would be read differently/,
  );
});

test('a missing copybook is a warning, and its record keeps its layout', () => {
  const source = program({
    data: '01 G.\n  05 IO-A PIC X.\n  COPY GONE.',
    code: 'MOVE "1" TO IO-UNSEEN UNSEEN.',
  });
  const { data, code, codes } = stripped(source, IO);
  assert.equal(
    [data, code, codes],
    ['01 G. 05 IO-A PIC X. COPY GONE.', 'MAIN. MOVE "1" TO UNSEEN.', ['missing-copybook']],
  );
});

test('missing statements may use any name, so no declaration goes', () => {
  const source = program({ data: '01 IO-A PIC X.', procedure: 'MAIN. MOVE "1" TO IO-A.\nP. COPY GONE.' });
  const { data, code } = stripped(source, IO);
  assert.equal([data, code], ['01 IO-A PIC X.', 'MAIN. EXIT. P. COPY GONE.']);
});

test.run();
