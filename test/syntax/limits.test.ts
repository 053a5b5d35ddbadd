// A test here that regresses does not fail but runs for hours, or out of memory.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { LIMITS } from '../../src/source/limits.js';
import { reeng } from '../support/cli.js';
import { fixed, program } from '../support/cobol.js';
import { complaints, repeated } from '../support/reading.js';
import { scratch } from '../support/scratch.js';

const DATA = '01 A PIC 9(4).\n01 T.\n  05 E PIC 9 OCCURS 9.';
const times = (count, line) => `${repeated(count, () => line)}\n`;
const withCode = (code) => program({ data: DATA, code: `${code}.` });
const chain = (count, member) => ({
  copybooks: Object.fromEntries(
    Array.from({ length: count + 1 }, (_, at) => [
      `M${at}`,
      at < count ? fixed(member(`COPY M${at + 1}.`)) : '',
    ]),
  ),
});

for (const [limit, source, options = {}] of [
  ['larger than the limit of 64 MiB', Buffer.alloc(LIMITS.fileBytes + 1, ' ')],
  ['COPY is nested deeper than the limit of 50', withCode('COPY M0'), chain(60, (copy) => copy)],
  [
    'more than the limit of 50000 COPY statements',
    withCode('COPY M0'),
    chain(40, (copy) => `${copy} ${copy}`),
  ],
  ['statements are nested deeper than the limit of 1200', withCode(times(1300, 'IF A = 1'))],
  ['parentheses are nested deeper than the limit of 200', withCode(`COMPUTE A =\n${times(201, '(')}`)],
  ['more than the limit of 1000 operators', withCode(`COMPUTE A = 1\n${times(1001, '+ 1')}`)],
  ['more than the limit of 500 words', `>>SOURCE FREE\n>>IF ${'( '.repeat(9999)}\n`],
  ['larger than the limit of 2147483647 bytes', program({ data: '01 A PIC X(99999999999).' })],
  ['larger than the limit of 2147483647 bytes', program({ data: '01 A.\n 05 B PIC X(9999) OCCURS 999999.' })],
  ['more than 200 syntax errors', withCode(times(999, 'MOVE'))],
]) {
  test(`refused: ${limit}`, () => assert.match(complaints(source, options).at(-1), limit));
}

test('unclosed nesting is an ordinary syntax error', () => {
  for (const opening of ['E (', 'FUNCTION ABS (', 'E ( 1 + (', 'NOT ( A = 1 OR'])
    assert.match(
      complaints(withCode(`IF\n${times(60, opening)}1 CONTINUE`))[0],
      'unexpected CONTINUE',
      opening,
    );
});

test('long ELSE IF chains, long value lists and nesting up to the limit are split', () => {
  const cwd = scratch({
    'rules.yaml': 'statements: DISPLAY',
    'chain.cbl': withCode(
      `${repeated(1000, (arm) => `IF A = ${arm} ADD 1 TO A DISPLAY A ELSE`)}\nADD 2 TO A`,
    ),
    'deep.cbl': withCode(
      `${times(1199, 'PERFORM 2 TIMES')}ADD 1 TO A DISPLAY A\n${times(1199, 'END-PERFORM')}`,
    ),
    'values.cbl': program({
      data: `01 A PIC 9(4).\n88 LISTED VALUE\n${repeated(5000, String)}.`,
      code: 'IF LISTED ADD 1 TO A DISPLAY A.',
    }),
  });
  const { status, stdout, stderr } = reeng(['split', '--rules', 'rules.yaml', '.'], { cwd });
  assert.is(status, 0, stderr);
  assert.is(stdout.match(/^-.*DISPLAY/gm).length, 1002);
  assert.not.match(stdout, /^\+.*DISPLAY/m);
});

test.run();
