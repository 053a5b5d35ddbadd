import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from '../support/cli.js';
import { scratch } from '../support/scratch.js';

const GNU_TIME = '/usr/bin/time';
const hasGnuTime = existsSync(GNU_TIME) && spawnSync(GNU_TIME, ['-f', '%M', 'true']).status === 0;
const memoryFile = join(scratch(), 'peak');
// Without GNU time, a Node process can still tell its own peak.
const OWN_PEAK = `data:text/javascript,${encodeURIComponent(
  `import { writeFileSync } from 'node:fs'; process.on('exit', () => writeFileSync(${JSON.stringify(memoryFile)}, String(process.resourceUsage().maxRSS)));`,
)}`;

export const reengCommand = (...args) => [process.execPath, join(projectRoot, 'bin', 'reeng.js'), ...args];

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

function run([command, ...args]) {
  const { status, stderr, error } = spawnSync(command, args, {
    stdio: ['ignore', 'ignore', 'pipe'],
    maxBuffer: 2 ** 30,
  });
  if (status !== 0)
    throw new Error(
      `${[command, ...args.slice(0, 3)].join(' ')} failed: ${error ?? stderr.toString().slice(-500)}`,
    );
}

export function seconds(command) {
  const start = performance.now();
  run(command);
  return (performance.now() - start) / 1000;
}

/** Measured in a run of its own, so that the measuring is not timed. */
export function peakMegabytes(command) {
  if (hasGnuTime) run([GNU_TIME, '-f', '%M', '-o', memoryFile, ...command]);
  else if (command[0] === process.execPath) run([command[0], '--import', OWN_PEAK, ...command.slice(1)]);
  else return undefined;
  return Math.round(Number(readFileSync(memoryFile, 'utf8')) / 1024);
}
