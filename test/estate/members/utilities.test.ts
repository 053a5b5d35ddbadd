import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { factsOf, faults, lines, uses } from './support.js';

const step = (program, dds, control, others) =>
  factsOf(
    'jcl',
    lines(
      '//J JOB',
      `//S EXEC PGM=${program}`,
      ...dds.map((dd) => (dd.startsWith('//') ? dd : `//${dd} DD DSN=${dd},DISP=OLD`)),
      ...control,
    ),
    others,
  );
const carried = ({ steps }) =>
  steps[0].transfers.map(
    ({ from, to, fromOffset, toOffset, size = '', toSize, isInexact }) =>
      `${from} ${fromOffset}+${size} > ${to} ${toOffset}${toSize ? `+${toSize}` : ''}${isInexact ? '?' : ''}`,
  );
const sorted = (...control) =>
  carried(step('SORT', ['SORTIN', 'SORTOUT'], control)).map((transfer) =>
    transfer.replace(/SORT(IN|OUT) /g, ''),
  );

test('a plain sort carries the whole record and names its keys', () => {
  const facts = step(
    'SORT',
    ['SORTIN', 'SORTOUT'],
    [' SORT FIELDS=(5,2,CH,A)', " OMIT COND=(9,1,CH,EQ,C'X Y')"],
  );
  assert.equal(carried(facts), ['SORTIN 0+ > SORTOUT 0']);
  assert.equal(
    facts.steps[0].keys.map(({ offset, size, how }) => [offset, size, how]),
    [
      [8, 1, 'OMIT'],
      [4, 2, 'SORT'],
    ],
  );
});

test('INREC and OUTREC compose', () => {
  assert.equal(sorted(" INREC BUILD=(11,4,2X,C'AB',1,4)", ' OUTREC FIELDS=(9,2,', '   20:3,2)'), [
    '0+2 > 0',
    '12+2 > 19',
  ]);
});

test('conversions change the size, and an unknown size loses the place until the next column', () => {
  assert.equal(sorted(' OUTREC BUILD=(1,3,PD,TO=ZD,4,2,10,4,PD,M4,20,2,40:30,1)'), [
    '0+3 > 0+5',
    '3+2 > 5',
    '9+4 > 7?',
    '19+2 > 7?',
    '29+1 > 39',
  ]);
  assert.equal(sorted(' OUTREC BUILD=(1,2,ZD,ADD,5,2,ZD,TO=ZD,LENGTH=4,9,1)'), [
    '0+2 > 0+4',
    '4+2 > 0+4',
    '8+1 > 4',
  ]);
});

test('OVERLAY keeps the rest, and IFTHEN gives every outcome', () => {
  assert.equal(sorted(' INREC OVERLAY=(5:20,2)'), ['0+4 > 0', '6+ > 6', '19+2 > 4']);
  assert.equal(
    sorted(" INREC IFTHEN=(WHEN=(1,1,CH,EQ,C'A'),BUILD=(2,3)),", '  IFTHEN=(WHEN=NONE,BUILD=(7,3))'),
    ['1+3 > 0', '6+3 > 0'],
  );
});

test('positions in variable records do not count the descriptor word', () => {
  assert.equal(sorted(' OUTREC BUILD=(1,4,15,2,5)'), ['10+2 > 0', '0+ > 2']);
});

test('OUTFIL, symbols and control statements in a member', () => {
  const facts = step(
    'SORT',
    ['SORTIN', 'A', 'SORTOF1', '//SYSIN DD DSN=LIB(CARDS),DISP=SHR', '//SYMNAMES DD *'],
    ['KEY,1,4,CH', 'SKIP,2', 'DUE-YY,*,2,ZD'],
    {
      CARDS: lines(' OPTION COPY', ' OUTFIL FNAMES=A,BUILD=(DUE-YY,KEY)', ' OUTFIL FILES=1,SAVE'),
    },
  );
  assert.equal(carried(facts), ['SORTIN 6+2 > A 0', 'SORTIN 0+4 > A 2', 'SORTIN 0+ > SORTOF1 0']);
  assert.equal(uses(facts), ['J include copybook CARDS']);
});

test('a join takes bytes from both files', () => {
  const control = [
    ' JOINKEYS FILE=F1,FIELDS=(1,2,A)',
    ' JOINKEYS F2=B,FIELDS=(3,2,A)',
    ' REFORMAT FIELDS=(F1:1,8,?,F2:5,4)',
    ' OPTION COPY',
  ];
  assert.equal(carried(step('SORT', ['SORTJNF1', 'B', 'SORTOUT'], control)), [
    'SORTJNF1 0+8 > SORTOUT 0',
    'B 4+4 > SORTOUT 9',
  ]);
});

test('what is missing or not understood carries any byte anywhere', () => {
  assert.equal(sorted(' OUTREC BUILD=(1,2'), ['0+ > 0?']);
  assert.equal(sorted('//SYSIN DD DSN=LIB(GONE),DISP=SHR'), ['0+ > 0?']);
  assert.equal(sorted(' OUTREC BUILD=(NO-SUCH-SYMBOL)'), ['0+ > 0?']);
});

test('ICETOOL and IEBGENER', () => {
  const tool = step(
    'ICETOOL',
    ['A', 'B', '//TOOLIN DD *'],
    [' COPY FROM(A) TO(B) USING(CTL1)', '//CTL1CNTL DD *', ' INREC BUILD=(3,2)'],
  );
  assert.equal(carried(tool), ['A 2+2 > B 0']);
  assert.equal(carried(step('IEBGENER', ['SYSUT1', 'SYSUT2', '//SYSIN DD DUMMY'], [])), [
    'SYSUT1 0+ > SYSUT2 0',
  ]);
  const edited = step(
    'IEBGENER',
    ['SYSUT1', 'SYSUT2'],
    [' GENERATE MAXFLDS=2', " RECORD FIELD=(4,9,,1),FIELD=(2,'AB',,5),FIELD=(5,1,ZP,7)"],
  );
  assert.equal(carried(edited), ['SYSUT1 8+4 > SYSUT2 0', 'SYSUT1 0+5 > SYSUT2 6+3']);
});

test('IDCAMS copies, deletes, and ties paths to their base', () => {
  const facts = step(
    'IDCAMS',
    ['IN'],
    [
      ' DELETE (OLD.A OLD.B) /* a comment */',
      ' IF LASTCC = 0 THEN -',
      '   REPRO INFILE(IN) ODS(NEW.+',
      '     KSDS)',
      ' DEF AIX (NAME(NEW.AIX) RELATE(NEW.KSDS) KEYS(6 10))',
      ' DEFINE PATH (NAME(NEW.PATH) PATHENTRY(NEW.AIX))',
    ],
  );
  assert.equal(carried(facts), ['IN 0+ > NEW.KSDS 0']);
  assert.equal(uses(facts), ['NEW.AIX refer dataset NEW.KSDS', 'NEW.PATH refer dataset NEW.AIX']);
  assert.equal(
    facts.steps[0].allocations.filter(({ access }) => access === 'delete').map(({ dataset }) => dataset),
    ['OLD.A', 'OLD.B'],
  );
  assert.equal(
    facts.steps[0].keys.map(({ dataset, offset, size }) => [dataset, offset, size]),
    [['NEW.KSDS', 10, 6]],
  );
  assert.equal(faults(facts), []);
});

test.run();
