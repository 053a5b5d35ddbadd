import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { readMember } from '../../../src/estate/members/read-member.js';
import { memberName, recognise } from '../../../src/estate/members/recognise.js';
import { projectRoot } from '../../support/cli.js';
import { factsOf, faults } from './support.js';

const LANGUAGES = {
  cobol: 'cobol',
  copy: 'copybook',
  pli: 'pli',
  jcl: 'jcl',
  proc: 'jcl',
  control: 'control',
  bms: 'bms',
  csd: 'csd',
  ddl: 'ddl',
};
const root = join(projectRoot, 'samples', 'system');
const members = Object.entries(LANGUAGES).flatMap(([folder, language]) =>
  readdirSync(join(root, folder)).map((path) => ({
    path,
    language,
    text: readFileSync(join(root, folder, path), 'utf8'),
  })),
);
const find = ({ name }) => members.find(({ path }) => memberName(path) === name);

test('members are recognised with their extension, without it, and under a misleading one', () => {
  for (const { path, text, language } of members) {
    for (const name of [path, 'MEMBER', 'MEMBER.txt'])
      assert.is(recognise({ path: name, text }), language, `${path} as ${name}`);
  }
  assert.is(recognise({ path: 'A.cpy', text: find({ name: 'OVERDUE' }).text }), 'cobol');
  assert.is(recognise({ path: 'A.cbl', text: find({ name: 'LOANREC' }).text }), 'copybook');
  assert.is(
    recognise({ path: 'A.asm', text: members.find(({ language }) => language === 'bms').text }),
    'bms',
  );
  const numbered = [' P: /* why */', '   PROC;'].map((text) => `${text.padEnd(72)}R0000010\n`).join('');
  assert.is(recognise({ path: 'A', text: numbered }), 'pli');
  assert.is(recognise({ path: 'A', text: ' DBD NAME=A\n' }), 'dbd');
  assert.is(recognise({ path: 'A', text: 'A CSECT\n BR 14\n' }), 'assembler');
  assert.is(recognise({ path: 'NOTES', text: 'Move the tapes.\nCreate a table of them.\n' }), undefined);
  assert.is(recognise({ path: 'A.md', text: find({ name: 'OVERDUE' }).text }), undefined);
});

test('the sample system reads without a fault', () => {
  for (const member of members)
    assert.equal(faults(readMember(member, member.language, find)), [], member.path);
});

test('no damage to a member makes its reader throw', () => {
  const scraps = fc.constantFrom(
    '',
    '(',
    ')',
    "'",
    ',',
    ';',
    '\n',
    '=',
    '&',
    '/*',
    '%',
    ' 1 ',
    '.',
    '*',
    ' END ',
  );
  const edits = fc.array(fc.tuple(fc.nat(1500), fc.nat(12), scraps), { maxLength: 4 });
  const readable = members.filter(({ language }) => !/^co/.test(language));
  fc.assert(
    fc.property(fc.constantFrom(...readable), edits, ({ path, text, language }, changes) => {
      const damaged = changes.reduce(
        (now, [at, cut, scrap]) =>
          now.slice(0, at % text.length) + scrap + now.slice((at % text.length) + cut),
        text,
      );
      const { opaque, diagnostics } = readMember({ path, text: damaged }, language, find);
      return opaque === 0 || diagnostics.length > 0;
    }),
    { seed: 7, numRuns: 400 },
  );
});

test('nesting past the limit is refused', () => {
  const deep = `${'('.repeat(5000)}1${')'.repeat(5000)}`;
  assert.match(faults(factsOf('pli', `P: PROC;\nA = ${deep};\nEND;`))[0], /nested deeper than the limit/);
  assert.match(
    faults(factsOf('pli', `P: PROC;${'BEGIN;\n'.repeat(5000)}`))[0],
    /nested deeper than the limit/,
  );
});

test('a fault deep within nested SQL is not tried again at each depth', () => {
  for (const opening of ['F(', 'CASE WHEN ', '(SELECT ', 'LEFT(']) {
    assert.match(faults(factsOf('ddl', `SELECT ${opening.repeat(60)} {`))[0], /not understood/);
  }
});

test.run();
