// Compiles the peggy sources into the parser that src/ imports.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import peggy from 'peggy';
import { tokenPlugin } from './token-plugin.js';

const folder = join('grammars', 'cobol');
const sources = readdirSync(folder)
  .sort()
  .map((name) => ({ source: name, text: readFileSync(join(folder, name), 'utf8') }));
const contextualWords: string[] = [];

try {
  const parser = peggy.generate(sources, {
    output: 'source',
    format: 'es',
    plugins: [tokenPlugin(contextualWords)],
    allowedStartRules: [
      'CompilationUnit',
      'Fragment',
      'KnownStatement',
      'IdentificationEntry',
      'EnvironmentEntry',
      'DataDivisionEntry',
      'ProcedureEntry',
    ],
  });
  writeFileSync(
    join('src', 'syntax', 'generated', 'cobol.js'),
    `${parser}\nexport const contextualWords = ${JSON.stringify(contextualWords)};\n`,
  );
} catch (fault) {
  if (!(fault instanceof peggy.GrammarError || fault instanceof peggy.parser.SyntaxError)) throw fault;
  console.error(fault.format(sources));
  process.exitCode = 1;
}
