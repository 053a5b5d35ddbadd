// A golden case is a folder of golden/ with a file `command`, run there, and the bytes that it must produce.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot, reeng } from './cli.js';

export const goldenRoot = join(projectRoot, 'golden');

export const goldenCases = () => readdirSync(goldenRoot).sort();

/** The expected files of a case, by name, as the command gives them now. */
export function produce(name) {
  const cwd = join(goldenRoot, name);
  const [, ...args] = readFileSync(join(cwd, 'command'), 'utf8').trim().split(/\s+/);
  const { status, bytes, stderr } = reeng(args, { cwd });
  return { 'expected.stdout': bytes, 'expected.stderr': Buffer.from(`${stderr}exit ${status}\n`) };
}
