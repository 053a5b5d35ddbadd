import type { Diagnostic } from '../../source/diagnostic.js';
import { messages } from '../messages.js';
import { type Extent, placeOf, type Token } from '../token.js';
import { applyReplacements, type Replacement } from './replacing.js';
import { Incomplete, StatementReader } from './statement-reader.js';

const OPENINGS: ReadonlySet<string> = new Set(['==', 'OFF', 'ALSO', 'LAST', 'LEADING', 'TRAILING']);

/** REPLACE is also an option of EXEC DLI and a function of SQL. */
export const startsReplace = (tokens: readonly Token[], at: number): boolean =>
  tokens[at]!.word === 'REPLACE' && OPENINGS.has(tokens[at + 1]?.word ?? '');

/** Carries out the REPLACE statements of a text whose COPY statements are expanded. */
export function applyReplaceStatements(
  tokens: readonly Token[],
  erased: Extent[],
  diagnostics: Diagnostic[],
): Token[] {
  const output: Token[] = [];
  let active: Replacement[][] = [];
  let start = 0;
  for (let at = 0; at < tokens.length; at++) {
    if (!startsReplace(tokens, at)) continue;
    applyReplacements(tokens.slice(start, at), active.flat(), output, erased);
    const reader = new StatementReader(tokens, at + 1);
    try {
      if (reader.take('LAST')) {
        reader.expect('OFF');
        active = active.slice(1);
      } else if (reader.take('OFF')) active = [];
      else active = reader.take('ALSO') ? [reader.replacements(), ...active] : [reader.replacements()];
      reader.expect('.');
    } catch (fault) {
      if (!(fault instanceof Incomplete)) throw fault;
      diagnostics.push({ ...messages.badCopy('REPLACE', fault.message), ...placeOf(tokens[at]!) });
    }
    start = reader.at;
    at = start - 1;
  }
  applyReplacements(tokens.slice(start), active.flat(), output, erased);
  return output;
}
