// Names that lose their meaning when a file leaves the program: its counters, and the file as a qualifier.
import type { ProgramModel } from '../../model/program-model.js';
import { type DataItem, recordOf } from '../../model/symbols.js';
import { GLUED, textOf, type Token } from '../../syntax/token.js';
import type { Reference, Span } from '../../syntax/tree/index.js';
import { namesIn } from '../../syntax/walk.js';
import type { Module } from './module.js';
import { isCounter, isDibField } from './needs.js';
import type { Plan } from './plan.js';

/** Other text for the tokens from each key to `end`. */
export type Respellings = Map<number, { end: number; text: string }>;

export function respelled(tokens: readonly Token[], { start, end }: Span, respellings: Respellings): string {
  let text = '';
  const add = (part: string, first: number): void => {
    text += text === '' || part === '' || tokens[first]!.flags & GLUED ? part : ` ${part}`;
  };
  let from = start;
  for (let at = start; at < end; at++) {
    const other = respellings.get(at);
    if (!other) continue;
    add(textOf(tokens, from, at), from);
    add(other.text, at);
    from = other.end;
  }
  add(textOf(tokens, from, end), from);
  return text;
}

/** `renamed` has the records that only their file told from others of their name. */
export function respellings(
  model: ProgramModel,
  plan: Plan,
  modules: ReadonlyMap<ProgramModel, Module>,
  renamed: ReadonlyMap<DataItem, string>,
): Respellings {
  const found: Respellings = new Map();
  const spellingOf = (reference: Reference): string | undefined => {
    const item = model.resolve(reference) && model.item(reference);
    if (!item) return undefined;
    const record = recordOf(item);
    const file = record.owner && plan.moves(record.owner) ? record.owner : undefined;
    if (isDibField(item) ? plan.movesDli(model) : isCounter(item) && file) {
      const module = modules.get(file ? plan.ownerOf(file) : model)!;
      module.mirrored.add(item);
      return module.request.carrier(item);
    }
    const names = [reference.name, ...reference.qualifiers];
    const namesFile = file !== undefined && reference.qualifiers.at(-1) === file.name;
    if (namesFile) names.pop();
    const isRecordItself = item === record && model.resolve(reference)?.kind === 'item';
    const namesRecord = names.at(-1) === record.name && (isRecordItself || names.length > 1);
    if (!namesFile && !(namesRecord && renamed.has(record))) return undefined;
    if (namesRecord) names.pop();
    const name = renamed.get(record) ?? record.name;
    return [...names, ...(name ? [name] : [])].join(' OF ');
  };
  const entries = model.items.flatMap(({ entry, storage }) => (entry && storage !== 'REPORT' ? [entry] : []));
  for (const reference of namesIn([model.statements, entries]).references) {
    const text = spellingOf(reference);
    if (text)
      found.set(reference.start, { end: reference.start + 1 + 2 * reference.qualifiers.length, text });
  }
  const { tokens } = model.unit;
  const areas = new Set(
    model.files.flatMap((file) => (plan.moves(file) ? (plan.areas.get(file) ?? []) : [])),
  );
  for (const { reference, fixed, each, counter } of [...areas].flatMap(({ cuts }) => cuts)) {
    const count = respelled(tokens, counter, found);
    const length = `${fixed > 0 ? `${fixed} + ` : ''}${each > 1 ? `${each} * ` : ''}${count}`;
    found.set(reference.start, {
      end: reference.end,
      text: `${respelled(tokens, reference, found)} (1:${length})`,
    });
  }
  return found;
}
