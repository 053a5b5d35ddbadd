import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { program, run } from '../support/cobol.js';
import { stripped } from '../support/split.js';
import { needing } from '../support/tools.js';

const oracle = needing(test, 'cobc');
const KEEP = 'files: ["*"]\nguarded: keep';
const select = 'SELECT F ASSIGN TO "f.dat".\nSELECT G ASSIGN TO UT-S-GDD.';
const files =
  'FD F.\n01 F-SHORT PIC XX.\n01 F-LONG.\n  05 F-A PIC XX VALUE "ZZ".\n  05 F-B PIC XX.\n01 F-UNUSED PIC X.\nFD G.\n01 G-REC PIC X.';
const data = '01 N PIC 9 VALUE 0.';

oracle('used records move to WORKING-STORAGE and still overlay each other', () => {
  const code = 'OPEN OUTPUT F G.\nMOVE "ABCD" TO F-LONG.\nWRITE F-SHORT.\nDISPLAY F-SHORT.';
  const result = stripped(program({ select, files, code }), KEEP);
  assert.is(result.data, '01 F-LONG. 05 F-A PIC XX. 05 F-B PIC XX. 01 F-SHORT REDEFINES F-LONG PIC XX.');
  assert.not.match(result.text, /ENVIRONMENT|SELECT|FILE/);
  assert.is(run(result.text).stdout, 'AB\n');
});

oracle('OPEN and CLOSE keep the files that stay, and a DD name selects a file', () => {
  const { code, text } = stripped(
    program({ select, files, code: 'OPEN INPUT G OUTPUT F.\nCLOSE F, G WITH LOCK.' }),
    'files: GDD',
  );
  assert.is(code, 'MAIN. OPEN OUTPUT F. CLOSE F.');
  assert.is(run(text).status, 0);
});

oracle('AT END becomes a test that a driver can steer', () => {
  const code =
    'READ F AT END DISPLAY "END"\n    NOT AT END DISPLAY "ROW" END-READ.\nREAD G NOT AT END ADD 1 TO N.';
  const result = stripped(program({ select, files, data, code }), KEEP);
  assert.is(
    result.code,
    'MAIN. IF F-AT-END DISPLAY "END" ELSE DISPLAY "ROW" END-IF. IF NOT G-AT-END ADD 1 TO N.',
  );
  assert.is(run(result.text).stdout, 'ROW\n');
  assert.is(run(result.text.replace('MAIN.', 'MAIN. SET F-AT-END TO TRUE.')).stdout, 'END\n');
});

test('generated names collide with nothing', () => {
  const source = program({
    select,
    files,
    data: '01 F-AT-END PIC 9.',
    code: 'READ F AT END MOVE 1 TO F-AT-END.',
  });
  assert.is(stripped(source, KEEP).code, 'MAIN. IF F-AT-END-2 MOVE 1 TO F-AT-END.');
});

test('a status test that guards only I/O goes', () => {
  const source = program({
    select: 'SELECT G ASSIGN TO GDD STATUS S.',
    files: 'FD G.\n01 R PIC X.',
    data: '01 S PIC XX.',
    code: 'OPEN INPUT G.\nIF S NOT = "00" DISPLAY "BAD".\nSTOP RUN.',
  });
  assert.is(stripped(source, 'extends: batch').code, 'MAIN. STOP RUN.');
});

const withUse = (scope) => `
  DECLARATIVES.
  FAULT SECTION. USE AFTER ERROR PROCEDURE ON ${scope}.
  FAULT-1. DISPLAY "FAULT".
  END DECLARATIVES.
  WORK SECTION.
  WORK-1. OPEN INPUT F. DISPLAY "DONE". STOP RUN.`;

oracle('keep turns a USE procedure into a test, and the program starts where it did', () => {
  for (const scope of ['F', 'INPUT']) {
    const { text, code } = stripped(program({ select, files, procedure: withUse(scope) }), KEEP);
    assert.match(code, 'IF F-FAILED PERFORM FAULT END-IF.');
    assert.not.match(text, /DECLARATIVES|SELECT/);
    assert.is(run(text).stdout, 'DONE\n');
    assert.is(run(text.replace('WORK-1.', 'WORK-1. SET F-FAILED TO TRUE.')).stdout, 'FAULT\nDONE\n');
  }
});

oracle('a USE procedure shared with a file that stays keeps serving it', () => {
  const { text, code } = stripped(
    program({ select, files, procedure: withUse('F G') }),
    'files: F\nguarded: keep',
  );
  assert.match(code, /PROCEDURE ON G\..* IF F-FAILED PERFORM FAULT END-IF/);
  assert.is(run(text).stdout, 'DONE\n');
});

test('drop removes a USE procedure and warns of its statements', () => {
  const { code, codes } = stripped(program({ select, files, procedure: withUse('F') }), 'files: ["*"]');
  assert.equal([code, codes], ['WORK SECTION. WORK-1. DISPLAY "DONE". STOP RUN.', ['guarded-dropped']]);
});

const sorting = (statement) =>
  program({
    select: `${select}\nSELECT S ASSIGN TO "s.dat".`,
    files: `${files}\nSD S.\n01 S-REC PIC X.`,
    data,
    procedure: `MAIN. ${statement}.\n    STOP RUN.\nOUT. RETURN S AT END ADD 1 TO N.`,
  });

test('a file that a SORT names stays declared', () => {
  const { text, codes } = stripped(sorting('SORT S ASCENDING S-REC USING G OUTPUT PROCEDURE OUT'), KEEP);
  assert.equal(text.match(/SELECT \w/g), ['SELECT G', 'SELECT S']);
  assert.equal(codes, ['file-stays']);
});

oracle('a removed SORT still runs its procedures', () => {
  const { code, text } = stripped(
    sorting('SORT S ASCENDING S-REC USING G OUTPUT PROCEDURE OUT'),
    `${KEEP}\nstatements: SORT`,
  );
  assert.is(code, 'MAIN. PERFORM OUT. STOP RUN. OUT. IF S-AT-END ADD 1 TO N.');
  assert.is(run(text).status, 0);
});

oracle('files that share a record area still share it', () => {
  const source = program({
    select: `${select}\nI-O-CONTROL. SAME RECORD AREA F G.`,
    files,
    code: 'MOVE "XY" TO F-SHORT. DISPLAY G-REC.',
  });
  assert.is(run(stripped(source, KEEP).text).stdout, 'X\n');
  assert.equal(stripped(source, 'files: G').codes, ['file-stays']);
});

test('a file whose record is in a missing copybook stays declared', () => {
  const source = program({
    select,
    files: 'FD F.\nCOPY GONE.\nFD G.\n01 G-REC PIC X.',
    code: 'WRITE UNSEEN. STOP RUN.',
  });
  const { code, text } = stripped(source, KEEP);
  assert.equal([code, text.match(/SELECT \w/g)], ['MAIN. STOP RUN.', ['SELECT F']]);
});

test.run();
