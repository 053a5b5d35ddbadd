import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { program } from '../support/cobol.js';
import { needing } from '../support/tools.js';
import { equivalent, isolated } from './isolate-support.js';

const oracle = needing(test, 'cobc');

oracle('equal statements share a named operation, and phrases become tests', () => {
  const { operations, business, lines } = equivalent(
    program({
      select: 'SELECT ACCOUNT-FILE ASSIGN "a.dat".',
      files: 'FD ACCOUNT-FILE.\n01 REC.\n  05 N PIC 9(3).\n  05 FILLER PIC XX.',
      data: '01 W PIC X(5).\n01 I PIC 9.',
      code: `
        OPEN OUTPUT ACCOUNT-FILE MOVE 1 TO N WRITE REC
        WRITE REC FROM W CLOSE ACCOUNT-FILE OPEN INPUT ACCOUNT-FILE
        READ ACCOUNT-FILE AT END DISPLAY "EMPTY" END-READ
        PERFORM VARYING I FROM 1 BY 1 UNTIL I > 2
          IF I > 0
            READ ACCOUNT-FILE RECORD AT END DISPLAY "END"
              NOT AT END DISPLAY "MORE"
          ELSE DISPLAY "NEVER" END-IF
        END-PERFORM CLOSE ACCOUNT-FILE.`,
    }),
  );
  assert.equal(lines, ['MORE', 'END']);
  assert.equal(operations, [
    'OPEN-OUTPUT-ACCOUNT-FILE',
    'WRITE-ACCOUNT-FILE',
    'CLOSE-ACCOUNT-FILE',
    'OPEN-INPUT-ACCOUNT-FILE',
    'READ-ACCOUNT-FILE',
  ]);
  assert.match(business, 'PERFORM READ-ACCOUNT-FILE IF IO-AT-END DISPLAY "END" ELSE DISPLAY "MORE" ELSE');
});

oracle('keys and status work, and an error runs neither phrase', () => {
  const { lines } = equivalent(
    program({
      select: `
        SELECT X ASSIGN "x.ix" ORGANIZATION INDEXED ACCESS DYNAMIC
          RECORD KEY K ALTERNATE RECORD KEY A WITH DUPLICATES
          FILE STATUS S.
        SELECT R ASSIGN "r.dat" ORGANIZATION RELATIVE
          RELATIVE KEY SLOT.`,
      files: 'FD X.\n01 XR.\n  05 K PIC X.\n  05 A PIC X.\nFD R.\n01 RR PIC XX.',
      data: `
        01 G.
          05 S PIC XX.
          05 SLOT PIC 99.
        01 FILLER.
          05 T PIC XX OCCURS 3 INDEXED BY AT-T.`,
      code: `
        READ X INVALID KEY DISPLAY "BAD" NOT INVALID DISPLAY "OK".
        DISPLAY S OPEN OUTPUT X R WRITE XR FROM G
        MOVE "1B" TO XR WRITE XR MOVE "2A" TO XR WRITE XR
        WRITE XR INVALID DISPLAY S NOT INVALID DISPLAY "OK".
        WRITE RR FROM XR WRITE RR FROM XR DISPLAY SLOT
        CLOSE X R OPEN I-O X MOVE "A" TO A
        START X KEY = A SET AT-T TO 2
        READ X NEXT INTO T (AT-T) DISPLAY T (2)
        MOVE "Z" TO A REWRITE XR MOVE "1" TO K DELETE X
        READ X INVALID DISPLAY S END-READ
        MOVE "Z" TO A READ X KEY A DISPLAY XR CLOSE X.`,
    }),
  );
  assert.equal(lines, ['47', '22', '02', '2A', '23', '2Z']);
});

oracle('records of one file overlay each other, and a short one leaves the rest', () => {
  const { lines } = equivalent(
    program({
      select: 'SELECT F ASSIGN "f.dat".\nSELECT V ASSIGN "v.dat".',
      files: `
        FD F.
        01 SHORT-REC PIC XX.
        01 LONG-REC PIC X(6).
        FD V RECORD VARYING 1 TO 6 DEPENDING ON L.
        01 VR PIC X(6).`,
      data: '01 L PIC 9.\n01 W PIC X(6).',
      code: `
        OPEN OUTPUT F V MOVE "ABCDEF" TO LONG-REC VR
        WRITE SHORT-REC MOVE 3 TO L WRITE VR CLOSE F V
        OPEN INPUT F V MOVE ALL "*" TO LONG-REC READ F
        DISPLAY LONG-REC MOVE 0 TO L READ V INTO W
        DISPLAY L W (1:L) CLOSE F V.`,
    }),
  );
  assert.equal(lines, ['AB****', '3ABC']);
});

const VARIABLE = {
  select: 'SELECT F ASSIGN "f.dat".',
  files: `
    FD F.
    01 HEAD PIC X(3).
    01 ITEMS.
      05 N PIC 9.
      05 E PIC XX OCCURS 1 TO 4 DEPENDING ON N
         INDEXED BY AT-E.`,
  data: '01 W PIC X(9).',
};

oracle('a record with a table of variable length keeps its lengths beside another', () => {
  const code = `
    OPEN OUTPUT F MOVE "HDR" TO HEAD WRITE HEAD
    MOVE "2AABBCCDD" TO W WRITE ITEMS FROM W DISPLAY E (4)
    CLOSE F OPEN INPUT F READ F DISPLAY HEAD READ F
    MOVE ITEMS TO W DISPLAY W "." ITEMS
    IF ITEMS = "2AABB" DISPLAY "SAME" END-IF CLOSE F.`;
  assert.equal(equivalent(program({ ...VARIABLE, code })).lines, ['DD', 'HDR', '2AABB    .2AABB', 'SAME']);
});

test('such a file stays when a statement needs the count', () => {
  const code = 'OPEN INPUT F READ F DISPLAY HEAD\nSEARCH E WHEN E (AT-E) = "A" CLOSE F.';
  const { warnings, rewritten } = isolated(program({ ...VARIABLE, code }));
  assert.match(warnings[0], 'F stays: ITEMS is used in a way that needs its variable length');
  assert.not.ok(rewritten.isChanged);
});

oracle('LINAGE, its counter and END-OF-PAGE, with the special names of the original', () => {
  const { lines } = equivalent(
    program({
      special: 'DECIMAL-POINT IS COMMA.',
      select: 'SELECT P ASSIGN "p.dat".',
      files: 'FD P LINAGE DEPTH FOOTING 3.\n01 PR PIC Z9,9.',
      data: '01 DEPTH PIC 9 VALUE 4.\n01 C PIC 9.',
      code: `
        OPEN OUTPUT P MOVE 1,5 TO PR
        PERFORM 3 TIMES
          WRITE PR AFTER 1 AT EOP DISPLAY "EOP" END-WRITE
          MOVE LINAGE-COUNTER OF P TO C DISPLAY C
        END-PERFORM CLOSE P.`,
    }),
  );
  assert.equal(lines.slice(0, 3), ['2', 'EOP', '3']);
});

oracle('SAME RECORD AREA, and names that only their file qualifies', () => {
  const { lines } = equivalent(
    program({
      select: `
        SELECT F ASSIGN "f.dat".
        SELECT G ASSIGN "g.dat".
        SELECT H ASSIGN "h.dat".
        I-O-CONTROL. SAME RECORD AREA FOR F G.`,
      files: ['F', 'G', 'H'].map((name) => `FD ${name}.\n01 REC.\n  05 A PIC XX.`).join('\n'),
      code: `
        OPEN OUTPUT F G H MOVE "FF" TO A OF F MOVE "HH" TO REC OF H
        WRITE REC OF G WRITE REC OF H FROM A OF REC OF G
        DISPLAY A OF G REC IN H CLOSE F G H.`,
    }).replace(/ {4}I-O-CONTROL/, 'I-O-CONTROL'),
  );
  assert.equal(lines, ['FFFF']);
});

const USES = {
  select: 'SELECT F ASSIGN "none".\nSELECT G ASSIGN "none".\nSELECT LOG ASSIGN "l.dat".',
  files: 'FD F.\n01 FR PIC X.\nFD G.\n01 GR PIC X.\nFD LOG.\n01 LR PIC X.',
  procedure: `
    DECLARATIVES.
    ON-F SECTION. USE AFTER ERROR PROCEDURE ON F.
    F-1. DISPLAY "F" WRITE LR FROM FR.
    ON-INPUT SECTION. USE AFTER ERROR PROCEDURE ON INPUT.
    I-1. DISPLAY "INPUT" WRITE LR FROM GR.
    END DECLARATIVES.
    M SECTION.
    M-1. OPEN OUTPUT LOG INPUT G OPEN INPUT F
        READ F NOT AT END DISPLAY "NEVER" END-READ CLOSE LOG.`,
};

oracle('USE procedures run for their file or mode, and may do I/O themselves', () => {
  const { lines, business } = equivalent(program(USES));
  assert.equal(lines, ['INPUT', 'F', 'F']);
  assert.not.match(business, 'DECLARATIVES');
});

oracle('they do so too beside files that the rules leave', () => {
  const source = program(USES);
  const { lines, business } = equivalent(source, { rules: 'files: [F, LOG]', isPartial: true });
  assert.equal(lines, ['INPUT', 'F', 'F']);
  assert.match(business, 'PERFORM OPEN-OUTPUT-LOG OPEN INPUT G PERFORM OPEN-INPUT-F');
});

oracle('an OPEN of a file that is open runs the procedure of the mode that it is in', () => {
  const procedure = USES.procedure.replace(/M-1[^]*/, 'M-1. OPEN OUTPUT LOG INPUT G OPEN EXTEND G.');
  assert.equal(equivalent(program({ ...USES, procedure }), { files: { none: '' } }).lines, ['INPUT']);
});

const sorting = (code, procedure = '') =>
  program({
    select: ['A', 'B', 'C', 'S'].map((name) => `SELECT ${name} ASSIGN "${name}.dat".`).join('\n'),
    files:
      'FD A.\n01 AR PIC XX.\nFD B.\n01 BR PIC XX.\nFD C.\n01 CR PIC XX.\nSD S.\n01 SR.\n  05 K PIC X.\n  05 V PIC X.',
    code: `${code}\nSTOP RUN.`,
    procedure,
  });
const SORT_DATA = { 'A.dat': '1a2a3a', 'B.dat': '2b4b' };
const SHOW =
  'SHOW. PERFORM 5 TIMES RETURN S AT END CONTINUE\n    NOT AT END DISPLAY SR END-RETURN END-PERFORM.';

oracle('SORT and MERGE with USING and GIVING move whole', () => {
  const code = 'MERGE S ASCENDING K USING A B GIVING C\nSORT S DESCENDING K V USING C GIVING B';
  const { files, business } = equivalent(sorting(code), { files: SORT_DATA });
  assert.is(new Map(files).get('B.dat'), '4b3a2b2a1a');
  assert.not.match(business, / (SD|SORT|MERGE|SELECT) /);
});

oracle('with a procedure they stay, and their files move', () => {
  const code =
    'MERGE S ASCENDING K USING A B OUTPUT PROCEDURE SHOW\nSORT S DESCENDING K INPUT PROCEDURE MAKE GIVING B C';
  const make = 'MAKE. MOVE "1x" TO SR RELEASE SR MOVE "2y" TO SR RELEASE SR.';
  const { lines, files } = equivalent(sorting(code, `${SHOW}\n${make}`), { files: SORT_DATA });
  assert.equal(lines, ['1a', '2a', '2b', '3a', '4b']);
  assert.is(new Map(files).get('C.dat'), '2y1x');
});

oracle('a file that shares the area of such a sort file goes on sharing it', () => {
  const copy = 'COPY-A. OPEN INPUT A READ A RELEASE SR READ A RELEASE SR\n    CLOSE A.';
  const source = sorting(
    'SORT S DESCENDING K INPUT PROCEDURE COPY-A\nOUTPUT PROCEDURE SHOW',
    `${SHOW}\n${copy}`,
  ).replace('       DATA DIVISION', '       I-O-CONTROL. SAME RECORD AREA FOR A S.\n$&');
  assert.equal(equivalent(source, { files: SORT_DATA }).lines, ['2a', '1a']);
});

oracle('a report moves with its file', () => {
  const source = program({
    select: 'SELECT P ASSIGN "p.dat".',
    files: 'FD P REPORT IS LIST.',
    data: `
      01 G.
        05 N PIC 9 VALUE 0.
      REPORT SECTION.
      RD LIST PAGE 9 FIRST DETAIL 2.
      01 ROW TYPE DETAIL LINE PLUS 1.
        05 COLUMN 1 PIC X SOURCE G.`,
    code: `
      OPEN OUTPUT P INITIATE LIST
      PERFORM 2 TIMES ADD 1 TO N GENERATE ROW END-PERFORM
      MOVE LINE-COUNTER TO N DISPLAY N TERMINATE LIST CLOSE P.`,
  });
  assert.match(equivalent(source).files[0][1], /1\s+2/);
});

oracle('the file name may be in an item, and layouts in copybooks and constants', () => {
  const { module, files } = equivalent(
    program({
      select: 'SELECT F ASSIGN TO PATH ORGANIZATION LINE SEQUENTIAL.',
      files: 'FD F.\nCOPY LAYOUT.',
      data: '78 WIDTH VALUE 8.\n01 PATH PIC X(WIDTH).',
      code: 'MOVE "one.dat" TO PATH OPEN OUTPUT F WRITE REC FROM "1"\nCLOSE F MOVE "two.dat" TO PATH OPEN OUTPUT F CLOSE F.',
    }),
    { flags: [], copybooks: { LAYOUT: '       01 REC PIC X(4).\n' } },
  );
  assert.equal(files, [
    ['one.dat', '1\n'],
    ['two.dat', ''],
  ]);
  assert.match(module, 'FD F. COPY LAYOUT.');
});

test('a file stays when a statement that uses it does', () => {
  const source = program({
    select: 'SELECT F ASSIGN "f".',
    files: 'FD F.\n01 R PIC X.',
    code: 'OPEN INPUT F.',
    procedure: 'DONE. CLOSE F.',
  });
  const { warnings, companions } = isolated(source, 'files: ["*"]\nkeep: {paragraphs: [DONE]}');
  assert.equal(warnings, ['F stays: the rules do not select the CLOSE at line 14']);
  assert.equal(companions, []);
});

test('and when a missing copybook hides its record', () => {
  const source = program({
    select: 'SELECT F ASSIGN "f".',
    files: 'FD F.\nCOPY GONE.',
    code: 'OPEN INPUT F.',
  });
  assert.equal(isolated(source).warnings, ['F stays: a missing copybook hides part of F']);
});

test.run();
