import type { Row } from '../../estate/query/kinds.js';
import { formatTable, printJson, printResult } from '../terminal.js';

export interface OutputFlags {
  json?: boolean;
  csv?: boolean;
}

export type Columns<Result> = Record<string, (row: Result) => string | number | null | undefined>;

export const placeOf = ({ file, line }: Pick<Row, 'file' | 'line'>): string =>
  file === null ? '' : `${file}:${line}`;

/** A column that no row fills is left out. */
export function tableOf<Result>(rows: readonly Result[], columns: Columns<Result>, hasHeader = true): string {
  const filled = Object.entries(columns)
    .map(([title, cellOf]) => [title, ...rows.map((row) => String(cellOf(row) ?? '').replace(/\s/g, ' '))])
    .filter((cells) => cells.some((cell, at) => at > 0 && cell !== ''));
  const lines = (filled[0] ?? []).map((_, at) => filled.map((cells) => cells[at]!));
  return formatTable(lines.slice(hasHeader ? 0 : 1));
}

/** RFC 4180. A spreadsheet would run a cell that starts like a formula, so such a cell is marked as text. */
function csvOf(rows: readonly Row[]): string {
  const keys = new Set(['kind', 'name', 'program', 'file', 'line', 'label']);
  for (const row of rows) for (const key in row) keys.add(key);
  const cell = (value: unknown, key = ''): string => {
    let text = Array.isArray(value) ? value.join(key === 'path' ? ' > ' : ' ') : String(value ?? '');
    if (/^[=+\-@\t\r]/.test(text) && !/^[+-]?[\d.]+$/.test(text)) text = `'${text}`;
    return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  const lines = rows.map((row) =>
    [...keys].map((key) => cell((row as unknown as Record<string, unknown>)[key], key)),
  );
  return [[...keys], ...lines].map((cells) => `${cells.join()}\r\n`).join('');
}

export function printRows<Result extends Row>(
  results: Result[],
  flags: OutputFlags,
  asText: (rows: Result[]) => string,
): void {
  if (flags.json) printJson({ results });
  else printResult(flags.csv ? csvOf(results) : asText(results));
}
