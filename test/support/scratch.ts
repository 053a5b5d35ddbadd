import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const root = mkdtempSync(join(tmpdir(), 'reeng-test-'));
process.on('exit', () => rmSync(root, { recursive: true, force: true }));

/** A new folder with these files in it. It lies deep enough that no other test's copybooks are near. */
export function scratch(files = {}) {
  const folder = join(mkdtempSync(join(root, 'case-')), 'a', 'b');
  mkdirSync(folder, { recursive: true });
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}
