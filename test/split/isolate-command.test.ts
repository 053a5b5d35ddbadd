import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { moduleStems } from '../../src/split/isolate/names.js';
import { reeng } from '../support/cli.js';
import { program } from '../support/cobol.js';
import { scratch } from '../support/scratch.js';
import { needing } from '../support/tools.js';

const ISOLATE = ['split', '--mode', 'isolate', '--rules', 'batch'];
const greeting = (name, text = 'HELLO') => program({ name, code: `DISPLAY "${text}" STOP RUN.` });
const contents = (folder) =>
  readdirSync(folder)
    .filter((name) => name.includes('.c'))
    .map((name) => [name, readFileSync(join(folder, name), 'latin1')]);

needing(test, 'git')('the diff, applied, gives the bytes that --out writes', () => {
  const source = iconv.encode(
    greeting('PGM', '売上の合計を表示します').replaceAll('\n', '\r\n'),
    'shift_jis',
  );
  const cwd = scratch({ 'PGM.cbl': source });
  const args = [...ISOLATE, '--encoding', 'shift_jis', 'PGM.cbl'];
  const { bytes } = reeng(args, { cwd });
  reeng([...args, '--out', 'out'], { cwd });
  assert.is(spawnSync('git', ['apply'], { cwd, input: bytes }).status, 0);
  assert.equal(contents(cwd), contents(join(cwd, 'out')));
  assert.match(
    iconv.decode(readFileSync(join(cwd, 'PGMIO.cbl')), 'shift_jis'),
    '"売上の合計を表示します".\r\n',
  );
});

test('--json carries the new files and the operations', () => {
  const [file] = reeng([...ISOLATE, '--json', 'PGM.cbl'], { cwd: scratch({ 'PGM.cbl': greeting('PGM') }) })
    .json.files;
  assert.equal(
    file.companions.map(({ name }) => name),
    ['PGMIO.cbl', 'PGMIC.cpy'],
  );
  assert.equal(file.modules[0].operations, [
    {
      name: 'DISPLAY-HELLO',
      statement: 'DISPLAY "HELLO"',
      outcomes: [],
      sites: [{ file: 'PGM.cbl', line: 5 }],
    },
  ]);
});

test('a module never replaces another file', () => {
  const cwd = scratch({ 'PAY1ROLL.cbl': greeting('PAY1ROLL'), 'PAY2ROLL.cbl': greeting('PAY2ROLL') });
  const split = (...args) => reeng([...ISOLATE, ...args], { cwd });
  assert.is(split('--out', 'out', 'PAY1ROLL.cbl').status, 0);
  assert.is(split('--out', 'out', 'PAY1ROLL.cbl').status, 0);
  const earlier = contents(join(cwd, 'out'));
  assert.match(split('--out', 'out', 'PAY2ROLL.cbl').stderr, 'it was not generated for the same program');
  assert.equal(contents(join(cwd, 'out')), earlier);

  split('--write', 'PAY1ROLL.cbl');
  assert.match(split('--write', 'PAY2ROLL.cbl').stderr, 'to PAYOLLI2,');
});

test('module names are short, valid and distinct, in whatever order the files come', () => {
  const path = fc.stringMatching(/^[ab]\/[AB1_é]{1,9}\.cbl$/);
  fc.assert(
    fc.property(fc.uniqueArray(path, { maxLength: 40, size: 'max' }), (paths) => {
      const stems = moduleStems(paths);
      assert.is(new Set(stems.values()).size, paths.length);
      for (const stem of stems.values()) assert.match(stem, /^[A-Z][A-Z0-9]{0,5}$/);
      assert.equal([...moduleStems(paths.toReversed())], [...stems]);
    }),
    { seed: 1 },
  );
});

test.run();
