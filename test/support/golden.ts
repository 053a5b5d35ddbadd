// A golden case is a folder of golden/ with a file `command`, whose lines are run there, and the bytes that they must produce.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot, reeng } from './cli.js';

export const goldenRoot = join(projectRoot, 'golden');

export const goldenCases = () => readdirSync(goldenRoot).sort();

/** The expected files of a case, by name, as the command gives them now. */
export function produce(name) {
  const cwd = join(goldenRoot, name);
  const runs = readFileSync(join(cwd, 'command'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => reeng(line.trim().split(/\s+/).slice(1), { cwd }));
  rmSync(join(cwd, '.reeng'), { recursive: true, force: true });
  return {
    'expected.stdout': Buffer.concat(runs.map(({ bytes }) => bytes)),
    'expected.stderr': Buffer.from(runs.map(({ status, stderr }) => `${stderr}exit ${status}\n`).join('')),
  };
}
