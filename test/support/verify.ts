// Splits a program in isolate mode, plants faults in the result, and verifies it.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as assert from 'uvu/assert';
import { reeng } from './cli.js';
import { scratch } from './scratch.js';

/** `files` holds PGM.cbl and its data. `verify` takes flags, and a fault as a pattern and its replacement. */
export function splitCase(files, rules = 'batch') {
  const cwd = scratch(files);
  const split = reeng(['split', '--mode', 'isolate', '--rules', rules, '--out', 'out', 'PGM.cbl'], { cwd });
  assert.is(split.status, 0, split.stderr);
  let copies = 0;

  function verify(flags = [], [pattern, replacement] = [] as unknown as [RegExp | string, string]) {
    const folder = `out${++copies}`;
    cpSync(join(cwd, 'out'), join(cwd, folder), { recursive: true });
    const changed = readdirSync(join(cwd, folder)).filter((name) => {
      const text = readFileSync(join(cwd, folder, name), 'latin1');
      const edited = pattern ? text.replace(pattern, replacement) : text;
      writeFileSync(join(cwd, folder, name), edited, 'latin1');
      return edited !== text;
    });
    if (pattern) assert.ok(changed.length > 0, `nothing matches ${pattern}`);
    const { status, json } = reeng(['verify', '--json', ...flags, 'PGM.cbl', folder], { cwd });
    assert.is(status, json.ok ? 0 : 1);
    return json;
  }
  return { cwd, verify };
}

export const assertPasses = (outcome) => assert.is(outcome.verdict, 'pass', JSON.stringify(outcome, null, 1));
