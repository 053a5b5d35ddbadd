// Rewrites the expected files of the named golden cases, or of all. Read the changes before committing them.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { goldenCases, goldenRoot, produce } from './golden.js';

const named = process.argv.slice(2);
for (const name of named.length > 0 ? named : goldenCases()) {
  for (const [file, bytes] of Object.entries(produce(name)))
    writeFileSync(join(goldenRoot, name, file), bytes);
}
