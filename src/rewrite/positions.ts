import { AREA_A_COLUMN } from '../source/columns.js';
import { lineIndexAt } from '../source/source-file.js';
import { lineOf, type Token } from '../syntax/token.js';

/** The token's column, counted from the start of area A. */
export function indentOf({ file, from }: Token): number {
  const { start, format } = file.lines[lineIndexAt(file, from)]!;
  return file.ruler.width(file.text.slice(start, from)) - (format === 'free' ? 0 : AREA_A_COLUMN);
}

/** Whether `later` starts on the line where `earlier` ends. */
export const sharesLine = (earlier: Token, later: Token): boolean =>
  earlier.inclusion === later.inclusion && lineIndexAt(earlier.file, earlier.to - 1) + 1 === lineOf(later);
