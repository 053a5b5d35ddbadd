// What holds for the command line as a whole.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { createProgram } from '../../src/cli/program.js';
import { COPYBOOK, generatedProgram } from '../bench/generate.js';
import { projectRoot, reeng } from '../support/cli.js';
import { fixed, program } from '../support/cobol.js';
import { scratch } from '../support/scratch.js';

const manyPrograms = (count, source) =>
  scratch({
    'ENTRYREC.cpy': COPYBOOK,
    ...Object.fromEntries(Array.from({ length: count }, (_, index) => [`P${index}.cbl`, source])),
  });

test('every command has --json, and an example in its help', () => {
  const visit = (command) => {
    let help = '';
    command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
    assert.match(help, /\nExamples?:\n {2}reeng /, command.name());
    if (command.commands.length === 0) assert.match(help, '--json', command.name());
    command.commands.forEach(visit);
  };
  visit(createProgram());
});

test('--sarif gives each diagnostic with its place and COPY chain', () => {
  const cwd = scratch({
    'my src/P.cbl': program({ data: 'COPY BAD.', code: 'STOP RUN.' }),
    'my src/BAD.cpy': fixed('01 A PIC 9Q.'),
  });
  for (const command of [['check'], ['split', '--rules', 'batch']]) {
    const { status, json } = reeng([...command, '--sarif', 'my src'], { cwd });
    const [{ tool, results }] = json.runs;
    const placeOf = ({ physicalLocation: { artifactLocation, region } }) =>
      `${artifactLocation.uri}:${region.startLine}`;
    assert.equal([status, json.version, tool.driver.rules], [1, '2.1.0', [{ id: 'bad-picture' }]]);
    assert.equal(
      results.map(({ level, locations, relatedLocations }) => [
        level,
        ...[...locations, ...relatedLocations].map(placeOf),
      ]),
      [['error', 'my%20src/BAD.cpy:1', 'my%20src/P.cbl:5']],
    );
  }
});

test('workers give the same bytes as one thread', () => {
  // Comments make the job large enough for workers without making it slow.
  const cwd = manyPrograms(5, generatedProgram('P', 3) + `      * ${'-'.repeat(60)}\n`.repeat(25_000));
  const [alone, together] = ['1', '4'].map((jobs) =>
    reeng(['split', '--rules', 'batch', '--jobs', jobs, '.'], { cwd }),
  );
  assert.match(alone.stderr, '5 files: 5 with changes');
  assert.equal([together.stdout, together.stderr], [alone.stdout, alone.stderr]);
});

test('an interrupted run leaves only whole files', async () => {
  const cwd = manyPrograms(400, generatedProgram('P', 10));
  const args = [join(projectRoot, 'bin', 'reeng.js'), 'split', '--rules', 'batch', '--out', 'out', '.'];
  const child = spawn(process.execPath, args, { cwd });
  await once(child.stderr, 'data');
  child.kill('SIGINT');
  assert.equal(await once(child, 'exit'), [130, null]);

  const whole = reeng(['split', '--rules', 'batch', '--print', 'P0.cbl'], { cwd }).stdout;
  const written = readdirSync(join(cwd, 'out'));
  assert.ok(written.length > 0 && written.length < 400);
  for (const name of written) assert.is(readFileSync(join(cwd, 'out', name), 'utf8'), whole, name);
});

test.run();
