import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fixed, program, read, run } from '../support/cobol.js';
import { needing } from '../support/tools.js';

const modelOf = (data, options) => read(fixed(data), options).models[0];
const places = (data, options) =>
  modelOf(data, options)
    .items.map(({ name, offset, size }) => `${name} ${offset}+${size}`)
    .join(', ');
const sizeOf = (clauses, dialect) => modelOf(`01 A ${clauses}.`, { dialect }).items[0].size;
const faults = (data) => read(program({ data, code: 'STOP RUN.' })).diagnostics.map(({ message }) => message);

test('sizes of elementary items, by IBM', () => {
  const sizes = {
    'PIC S9(5)V99': 7,
    'PIC S9(5) SIGN LEADING SEPARATE': 6,
    'PIC 9(3)PPP': 3,
    'PIC VPP99': 2,
    'PIC S9(4) COMP-3': 3,
    'PIC 9(5) PACKED-DECIMAL': 3,
    'PIC SVPP9(5) COMP-3': 3,
    'PIC 9 COMP': 2,
    'PIC S9(5) BINARY': 4,
    'PIC 9(10) COMP-5': 8,
    'COMP-1': 4,
    'COMP-2': 8,
    INDEX: 4,
    POINTER: 4,
    'PROCEDURE-POINTER': 8,
    'PIC N(3)': 6,
    'PIC G(2) DISPLAY-1': 4,
    'PIC S9(3) NATIONAL SIGN TRAILING SEPARATE': 8,
    'PIC $$,$$9.99CR': 11,
    'PIC XXBX0/': 6,
    'PIC +9.9(4)E+99': 11,
  };
  for (const [clauses, size] of Object.entries(sizes)) assert.is(sizeOf(clauses), size, clauses);
});

test('each dialect has its binary sizes', () => {
  const sizes = (dialect) =>
    ['99', '9(5)', 'S9(7)', '9(12)'].map((picture) => sizeOf(`PIC ${picture} COMP`, dialect));
  assert.equal(
    [sizes('ibm'), sizes('gnu'), sizes('mf')],
    [
      [2, 4, 4, 8],
      [1, 4, 4, 8],
      [1, 3, 4, 5],
    ],
  );
});

test('digits and scale', () => {
  const precision = (picture) => {
    const { digits, scale } = modelOf(`01 A PIC ${picture}.`).items[0].picture;
    return [digits, scale];
  };
  assert.equal(['S9(3)V99', 'SVPP9(5)', 'PP9', '99PPP', '$$,$$9.99-', '+++.++'].map(precision), [
    [5, 2],
    [5, 7],
    [1, 3],
    [2, -3],
    [6, 2],
    [4, 2],
  ]);
});

test('USAGE and SIGN pass down from a group', () => {
  assert.is(
    places('01 G COMP-3.\n 05 A PIC 9(5).\n01 H SIGN LEADING SEPARATE.\n 05 B PIC S9.\n 05 C PIC 9.'),
    'G 0+3, A 0+3, H 0+3, B 0+2, C 2+1',
  );
});

test('IBM puts slack before a group that starts with the aligned item', () => {
  assert.is(
    places(
      '01 R.\n 05 A PIC X.\n 05 G.\n  10 B PIC 9(5) COMP SYNC.\n 05 C PIC X.\n 05 D PIC 9(18) COMP SYNC.\n 05 E PIC X.\n 05 F COMP-2 SYNC.',
    ),
    'R 0+32, A 0+1, G 4+4, B 4+4, C 8+1, D 12+8, E 20+1, F 24+8',
  );
});

test('each occurrence is padded to its widest boundary', () => {
  assert.is(
    places(
      '01 R.\n 05 A PIC X.\n 05 T OCCURS 3.\n  10 B PIC X.\n  10 C PIC 9(5) COMP SYNC.\n  10 D PIC XXX.',
    ),
    'R 0+37, A 0+1, T 1+12, B 1+1, C 4+4, D 8+3',
  );
});

test('REDEFINES, OCCURS DEPENDING and RENAMES', () => {
  const data =
    '01 R.\n 05 N PIC 9.\n 05 A PIC X(4).\n 05 B REDEFINES A PIC XX.\n 05 T PIC XX OCCURS 1 TO 5 DEPENDING N.\n 05 Z PIC X.\n66 S RENAMES N THRU A.';
  assert.is(places(data), 'R 0+16, N 0+1, A 1+4, B 1+2, T 5+2, Z 15+1, S 0+5');
});

test('a copybook may start below level 01', () => {
  assert.is(places('05 A PIC XX.\n05 B PIC X.'), 'A 0+2, B 2+1');
});

test('faults in declarations', () => {
  assert.equal(faults('01 A PIC 9Q.'), ['9Q is not a valid picture: Q is not a picture symbol']);
  assert.equal(faults('01 A.'), ['A has neither a PICTURE nor subordinate items']);
  assert.equal(faults('01 A PIC X.\n 05 B PIC X.'), ['A has a PICTURE, so it cannot have subordinate items']);
  assert.equal(faults('01 A REDEFINES B PIC X.'), [
    'B is not an earlier item of the same level, so it cannot be redefined here',
  ]);
});

needing(test, 'cobc')('random records are as long as GnuCOBOL makes them', () => {
  const digits = fc.integer({ min: 1, max: 18 });
  const leaf = fc.oneof(
    fc
      .tuple(digits, fc.constantFrom('', 'COMP', 'COMP-3', 'SIGN LEADING SEPARATE'))
      .map(([count, usage]) => `PIC S9(${count}) ${usage}`),
    fc.constantFrom(
      'PIC X(3)',
      'PIC S9(8) COMP-5',
      'PIC ZZ,ZZ9.99DB',
      'COMP-1',
      'COMP-2',
      'PIC 9(3)PP COMP-3',
    ),
  );
  const { group } = fc.letrec((tie) => ({
    group: fc.array(fc.record({ occurs: fc.nat(3), inner: fc.oneof({ maxDepth: 2 }, leaf, tie('group')) }), {
      minLength: 1,
      maxLength: 4,
    }),
  }));
  const entries = (parts, level) =>
    parts.flatMap(({ occurs, inner }) => [
      `0${level} FILLER ${occurs > 1 ? `OCCURS ${occurs}` : ''} ${typeof inner === 'string' ? inner : ''}`.trim() +
        '.',
      ...(typeof inner === 'string' ? [] : entries(inner, level + 1)),
    ]);
  const records = fc.sample(group, { seed: 85, numRuns: 80 });
  const source = program({
    data: records.flatMap((parts, index) => [`01 R${index}.`, ...entries(parts, 2)]).join('\n'),
    code: records.map((_, index) => `DISPLAY LENGTH OF R${index}.`).join('\n'),
  });
  for (const [dialect, std] of [
    ['ibm', 'ibm'],
    ['mf', 'mf'],
    ['gnu', 'default'],
  ]) {
    const sizes = run(source, { flags: [`-std=${std}`] })
      .stdout.trim()
      .split('\n')
      .map(Number);
    assert.equal(
      read(source, { dialect }).models[0].records.map(({ size }) => size),
      sizes,
      dialect,
    );
  }
});

test('descriptions that have no layout are errors, in a lone copybook too', () => {
  const group = '01 A.\n 05 B PIC X.\n 05 C PIC X.\n';
  const cases = {
    '01 A PIC X COMP-3.': 'bad-usage',
    '01 A PIC 9(19) COMP.': 'bad-usage',
    '01 A PIC S9X.': 'bad-picture',
    '01 A PIC 9P9.': 'bad-picture',
    [`${group} 05 D REDEFINES Q PIC X.`]: 'bad-redefines',
    [`${group} 05 D PIC X OCCURS 5 TO 2 DEPENDING N.`]: 'bad-occurs',
    [`${group}66 R RENAMES C THRU B.`]: 'bad-renames',
    [`${group}66 R RENAMES Q.`]: 'bad-renames',
  };
  for (const [text, wanted] of Object.entries(cases))
    assert.equal(
      read(fixed(text)).diagnostics.map(({ code }) => code),
      [wanted],
      text,
    );
});

test('a copybook may open with several redefinitions of an item outside it', () => {
  assert.is(places('05 A REDEFINES Q PIC XX.\n05 B REDEFINES Q PIC 99.\n05 C PIC X.'), 'A 0+2, B 0+2, C 2+1');
});

test.run();
