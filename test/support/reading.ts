// Views of what the reader made of a text.
import * as assert from 'uvu/assert';
import { Refusal } from '../../src/source/diagnostic.js';
import { textOf } from '../../src/syntax/token.js';
import { read } from './cobol.js';

/** The errors and warnings, each as one line with its place, hint and COPY chain. */
export function complaints(source, options = {}) {
  let diagnostics;
  try {
    diagnostics = read(source, options).diagnostics;
  } catch (fault) {
    if (!(fault instanceof Refusal)) throw fault;
    diagnostics = fault.diagnostics;
  }
  return diagnostics
    .filter(({ severity }) => severity !== 'note')
    .map(({ file, line, column, message, hint, copyChain = [] }) =>
      [
        `${file}:${line}:${column} ${message}`,
        ...(hint ? [`(${hint})`] : []),
        ...copyChain.map((link) => `< ${link.file}:${link.line}`),
      ].join(' '),
    );
}

/** Reads a text that must have no error, no warning and nothing opaque. */
export function understood(source, options = {}) {
  assert.equal(complaints(source, options), []);
  const { unit, models } = read(source, options);
  const statements = models.flatMap((model) => model.statements);
  assert.not(statements.some(({ kind }) => kind === 'opaque'));
  return {
    unit,
    model: models[0],
    statements,
    kinds: statements.map(({ kind }) => kind).join(' '),
    /** Each statement as the grammar saw it. */
    texts: statements.map(({ start, end }) => textOf(unit.tokens, start, end)),
  };
}

export const repeated = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n');
