// Describes cobol.js, which `npm run build` compiles from grammars/cobol/.
import type { GrammarContext } from '../grammar-context.js';

export const contextualWords: readonly string[];

export function parse(input: string, options: { startRule: string; context: GrammarContext }): unknown;

export type Expectation =
  | { type: 'literal'; text: string }
  | { type: 'class'; parts: (string | [string, string])[]; inverted: boolean }
  | { type: 'other'; description: string }
  | { type: 'any' | 'end' };

export class SyntaxError extends Error {
  expected: Expectation[] | null;
  location: { start: { offset: number } };
}
