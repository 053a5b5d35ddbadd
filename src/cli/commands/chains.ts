import { pluralOf, type Row } from '../../estate/query/kinds.js';
import { type CallRow, calls as callRows, type CallsOptions } from '../../estate/trace/calls.js';
import { asDot, asMermaid } from '../../estate/trace/diagrams.js';
import { group as groupRows, type GroupOptions } from '../../estate/trace/group.js';
import { impact as impactRows, type ImpactOptions } from '../../estate/trace/impact.js';
import { type IndexFlags, withEstate } from '../estate/open-estate.js';
import { type OutputFlags, placeOf, printRows, tableOf } from '../estate/print-rows.js';
import { printable, printResult, printStatus } from '../terminal.js';

type Flags = IndexFlags & OutputFlags;
export type GroupFlags = Flags & GroupOptions;
export type ImpactFlags = Flags & ImpactOptions & { html?: string };
export type CallsFlags = Flags & CallsOptions & { mermaid?: boolean; dot?: boolean };

const MOST_COUPLES = 12;

const fullName = ({ kind, name, program }: Row): string =>
  program !== null && (kind === 'item' || kind === 'hub' || kind === 'paragraph')
    ? `${program}.${name}`
    : name;

function printCounts(rows: readonly Row[]): void {
  const counts = new Map<string, number>();
  for (const { kind } of rows) counts.set(kind, (counts.get(kind) ?? 0) + 1);
  printStatus(
    [...counts].map(([kind, count]) => `${count} ${count === 1 ? kind : pluralOf(kind)}`).join(', '),
  );
}

export async function group(start: string, flags: GroupFlags): Promise<void> {
  const rows = await withEstate(flags, (estate) => groupRows(estate, start, flags));
  printRows(rows, flags, () =>
    tableOf(rows, {
      GROUP: (row) => row.group,
      KIND: (row) => row.kind,
      NAME: fullName,
      LABEL: (row) => row.label,
      WHERE: placeOf,
      'LINKED TO': (row) => row.linkedTo,
      REASON: (row) => row.reason,
    }),
  );
  if (!flags.json) printCounts(rows);
}

export async function impact(start: string, flags: ImpactFlags): Promise<void> {
  const { html, backward = false } = flags;
  const title = backward ? `Where ${start} comes from` : `Impact of ${start}`;
  const page =
    html === undefined ? undefined : new (await import('../review-page.js')).ReviewPage(html, title);
  const rows = await withEstate(flags, (estate) => {
    const found = impactRows(estate, start, flags);
    page?.addImpact(estate, found, backward);
    return found;
  });
  page?.write();
  printRows(rows, flags, () =>
    tableOf(rows, {
      KIND: (row) => row.kind,
      STEP: (row) => row.depth,
      NAME: fullName,
      LABEL: (row) => row.label,
      WHERE: placeOf,
      'REASON AND PATH': (row) => `${row.reason}  [${row.path.join(flags.backward ? ' < ' : ' > ')}]`,
    }),
  );
  if (!flags.json) printCounts(rows);
}

export async function calls(program: string, flags: CallsFlags): Promise<void> {
  const rows = await withEstate(flags, (estate) => callRows(estate, program, flags));
  if (flags.mermaid || flags.dot) return printResult(flags.dot ? asDot(rows) : asMermaid(rows));
  printRows(rows, flags, () => printable(rows.map(treeLines).join('')));
}

function treeLines(row: CallRow): string {
  const indent = '  '.repeat(row.depth);
  const head = [row.how, row.name, row.label, row.status && `(${row.status})`].filter(Boolean).join(' ');
  const couple = (word: string, names: readonly string[]): string => {
    const rest = names.length > MOST_COUPLES ? `, and ${names.length - MOST_COUPLES} more` : '';
    return names.length === 0
      ? ''
      : `${indent}  | ${word} ${names.slice(0, MOST_COUPLES).join(', ')}${rest}\n`;
  };
  return `${indent}${head}  ${placeOf(row)}\n${couple('in: ', row.in)}${couple('out:', row.out)}`;
}
