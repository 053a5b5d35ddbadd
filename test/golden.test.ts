import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { goldenCases, goldenRoot, produce } from './support/golden.js';
import { needing } from './support/tools.js';

for (const name of goldenCases()) {
  (name.startsWith('verify-') ? needing(test, 'cobc') : test)(`golden ${name}`, () => {
    for (const [file, actual] of Object.entries(produce(name))) {
      // Latin-1 maps bytes to characters one to one, and a missing file throws.
      const expected = readFileSync(join(goldenRoot, name, file), 'latin1');
      assert.fixture(actual.toString('latin1'), expected, `${file} differs; see npm run golden:update`);
    }
  });
}

test.run();
