import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { readExport } from '../../src/verify/data/flat-export.js';
import { encodeNumber, numberIn } from '../../src/verify/fields.js';
import { program, read, run } from '../support/cobol.js';
import { needing } from '../support/tools.js';

const PICTURES = [
  '9(4)V9',
  'S9(4)V9',
  'S9(4)V9 SIGN LEADING',
  'S9(4)V9 SIGN TRAILING SEPARATE',
  'S9(5)V9 COMP-3',
  '9(4)V9 COMP-3',
  'S9(4)V9 COMP',
  'S9(4)V9 COMP-5',
];
const source = program({
  data: ['01 R.', ...PICTURES.map((picture, at) => `05 F${at} PIC ${picture}.`)].join('\n'),
  code: `${PICTURES.map((_, at) => `MOVE -1234.5 TO F${at}`).join('\n')}\nDISPLAY R WITH NO ADVANCING.`,
});
const fields = read(source).models[0].records[0].children;

needing(test, 'cobc')('numbers are stored as GnuCOBOL stores them', () => {
  for (const [dialect, flags] of [
    ['ibm', ['-std=ibm', '-fsign=EBCDIC']],
    ['gnu', []],
  ] as const) {
    const ours = Buffer.concat(fields.map((field) => encodeNumber(field, -1234.5, dialect)));
    assert.is(ours.toString('latin1'), run(source, { flags: [...flags] }).stdout);
  }
});

test('a stored number reads back', () => {
  const property = fc.property(
    fc.constantFrom(...fields),
    fc.integer({ min: -99999, max: 99999 }),
    fc.constantFrom('ibm', 'gnu'),
    (field, tenths, dialect) => {
      const value = (field.picture.isSigned ? tenths : Math.abs(tenths)) / 10;
      return numberIn(field, encodeNumber(field, value, dialect)) === value.toFixed(1);
    },
  );
  fc.assert(property, { seed: 1 });
});

test('an export gives the same records however it was saved', () => {
  const recordsOf = (text, isVariable = false) =>
    readExport(
      Buffer.from(text, 'latin1'),
      { organization: 'sequential', longest: 4, isVariable, isPrinted: false },
      undefined,
      'F',
      'f',
    ).records.map((record) => record.toString('latin1'));
  for (const text of [
    'AB  C1  ',
    'AB\nC1',
    'AB  \r\nC1  \r\n\x1a',
    '\xef\xbb\xbfAB\nC1\n\n',
    '\xc1\xc2\x40\x40\xc3\xf1\x40\x40',
  ])
    assert.equal(recordsOf(text), ['AB  ', 'C1  ']);
  assert.equal(recordsOf('A\0\n\x1cB\0\x01\x2c'), ['A\0\n\x1c', 'B\0\x01\x2c']);
  for (const text of ['AB\nC\n', '\0\x06\0\0AB\0\x05\0\0C', '\0\x02\0\0AB\0\x01\0\0C'])
    assert.equal(recordsOf(text, true), ['AB', 'C']);
  assert.throws(() => recordsOf('AB\0DE'), /it has 5 bytes and is not in lines/);
});

test.run();
