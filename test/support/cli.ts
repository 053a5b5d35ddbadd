import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));

/** Runs the built command line. `bytes` is standard output undecoded. */
export function reeng(args, { cwd = projectRoot, env = {}, input = '' } = {}) {
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [join(projectRoot, 'bin', 'reeng.js'), ...args],
    {
      cwd,
      input,
      env: { ...process.env, COBCPY: '', ...env },
      maxBuffer: 2 ** 28,
    },
  );
  return {
    status,
    bytes: stdout,
    stdout: stdout.toString(),
    stderr: stderr.toString(),
    get json() {
      return JSON.parse(stdout.toString());
    },
  };
}
