import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { check, split } from '../src/index.js';
import { reeng } from './support/cli.js';

test('the library gives what the command line gives', () => {
  assert.equal(check('samples/PGM.cbl'), { ok: true, statements: 36, opaque: 0, diagnostics: [] });
  assert.is(
    split('samples/PGM.cbl', 'rules/io.yaml').diff,
    reeng(['split', '--rules', 'rules/io.yaml', 'samples/PGM.cbl']).stdout,
  );
});

test('bad input comes back as diagnostics', () => {
  for (const result of [
    check('gone.cbl'),
    split('gone.cbl', 'batch'),
    split('samples/PGM.cbl', 'gone.yaml'),
  ]) {
    assert.equal([result.ok, result.diagnostics[0].code], [false, 'cannot-read']);
  }
});

test.run();
