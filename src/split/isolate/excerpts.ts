// Source text that the module takes over, or repeats, from the original.
import type { ProgramModel } from '../../model/program-model.js';
import { type DataItem, subtreeOf } from '../../model/symbols.js';
import { Edits, type Excerpt, type Insertion } from '../../rewrite/edits.js';
import { closeUpPeriod } from '../../rewrite/periods.js';
import type { Unit } from '../../syntax/parse.js';
import { MISSING } from '../../syntax/token-codes.js';
import { REPLACED, textOf, type Token } from '../../syntax/token.js';
import type { DataClause, Span } from '../../syntax/tree/index.js';

const STORAGE_CLAUSES: readonly DataClause['kind'][] = ['value', 'redefines', 'external', 'global', 'based'];

function isCopiedReplacing({ inclusion }: Pick<Token, 'inclusion'>): boolean {
  return inclusion !== undefined && (inclusion.hasReplacing || isCopiedReplacing(inclusion.statement));
}

/** The REPLACE statements of the original are not in force in the module, so what they made is spelled out. */
export function excerptOf({ tokens }: Unit, span: Span, edits: Edits = new Edits()): Excerpt {
  for (let at = span.start; at < span.end; at++)
    if (tokens[at]!.flags & REPLACED && !isCopiedReplacing(tokens[at]!)) edits.append(at, '');
  return { span: { start: span.start, end: span.end }, edits };
}

export const entriesOf = (items: readonly DataItem[]): Span[] =>
  items.flatMap((item) => [item, ...item.conditions]).flatMap(({ entry }) => entry ?? []);

/** The entries of an item, as a LINKAGE record of the given name. */
export function linkageRecord(item: DataItem, name: string, models: readonly ProgramModel[]): Insertion[] {
  const { unit } = models[0]!;
  const { tokens } = unit;
  const entry = item.entry!;
  const renamings = item.parent
    ? []
    : models.flatMap(({ items }) => items.filter(({ level, parent }) => level === 66 && parent === item));
  const parts = [...subtreeOf(item), ...renamings];
  let end = entriesOf(parts).reduce((last, each) => Math.max(last, each.end), 0);
  while (item.isIncomplete && !item.picture && tokens[end]?.code === MISSING) end++;

  const edits = new Edits();
  for (const part of parts.slice(1)) {
    const values = part.entry?.clauses.filter(({ kind }) => kind === 'value') ?? [];
    for (const clause of values) edits.remove(clause);
    if (values.length > 0) closeUpPeriod(tokens, edits, part.entry!.end - 1);
  }
  const clauses = entry.clauses.filter(({ kind }) => !STORAGE_CLAUSES.includes(kind));
  if (item.level === 1 && name === item.name && clauses.length === entry.clauses.length)
    return [excerptOf(unit, { start: entry.start, end }, edits)];

  const description = clauses.map((clause) => textOf(tokens, clause.start, clause.end)).join(' ');
  const head = { text: `01  ${description ? `${name.padEnd(30)} ${description}` : name}.`, indent: 0 };
  return end > entry.end ? [head, excerptOf(unit, { start: entry.end, end }, edits)] : [head];
}

/** Entries for the constants that some text uses but does not hold. */
export function constantsFor(text: readonly Insertion[], model: ProgramModel): Insertion[] {
  const { tokens } = model.unit;
  const spans = text.flatMap((part) => ('span' in part ? [part.span] : []));
  const words = text.flatMap((part) => {
    const source =
      'span' in part ? textOf(tokens, part.span.start, part.span.end) : part.isComment ? '' : part.text;
    return source
      .replace(/"[^"]*"|'[^']*'/g, ' ')
      .toUpperCase()
      .split(/[\s().,:]+/);
  });
  return [...new Set(words)].flatMap((name) => {
    const constant = model.resolve({ name, qualifiers: [] });
    if (constant?.kind !== 'constant' || !constant.entry) return [];
    const { entry, value } = constant;
    if (spans.some(({ start, end }) => start <= entry.start && entry.start < end)) return [];
    const number = value.kind === 'number' ? undefined : model.constant(value);
    return [{ text: `78  ${name} VALUE ${number ?? textOf(tokens, value.start, value.end)}.`, indent: 0 }];
  });
}
