import { clauseReferences } from '../model/files.js';
import type { ProgramModel } from '../model/program-model.js';
import { type DataItem, type FileModel, hasClause, recordOf, subtreeOf } from '../model/symbols.js';
import type { IoControl, Span } from '../syntax/tree/index.js';
import { covers } from '../syntax/walk.js';
import type { Edits, Excerpt } from './edits.js';
import { closeUpPeriod } from './periods.js';
import type { Usage } from './usage.js';

/** Why a file that nothing operates on must stay declared. */
export type Hindrance = 'named' | 'report' | 'incomplete' | 'shared-area' | 'variable-length';

export interface FilePlan {
  removed: Set<FileModel>;
  /** Records of removed files that are still used, and so move to WORKING-STORAGE. */
  moved: Set<DataItem>;
  hindered: Map<FileModel, Hindrance>;
}

/** Decides which of the candidates can go, and adds what the other files need to `usage`. */
export function planFiles(model: ProgramModel, candidates: readonly FileModel[], usage: Usage): FilePlan {
  const removed = new Set(candidates);
  const hindered = new Map<FileModel, Hindrance>();
  const followed = new Set<FileModel>();
  for (;;) {
    for (const file of model.files) {
      if (removed.has(file) || followed.has(file)) continue;
      followed.add(file);
      usage.addNamesIn([file.control, file.description?.clauses], model);
      for (const record of file.records) usage.add(record);
    }
    const moved = usedRecords(model, removed, usage);
    for (const file of removed) {
      const hindrance = hindranceOf(file, model, usage, removed, moved);
      if (hindrance) hindered.set(file, hindrance);
    }
    const before = removed.size;
    for (const file of hindered.keys()) removed.delete(file);
    if (removed.size === before) return { removed, moved, hindered };
  }
}

/** Those that statements use, and those that the entries which stay name in their clauses. */
function usedRecords(model: ProgramModel, files: ReadonlySet<FileModel>, usage: Usage): Set<DataItem> {
  const used = new Set<DataItem>();
  const isUsed = (item: DataItem): boolean => usage.named.has(item) || usage.whole.has(item);
  for (let known = -1; known < used.size;) {
    known = used.size;
    for (const item of model.items) {
      const record = recordOf(item);
      const belongs = record.owner !== undefined && files.has(record.owner);
      if (belongs && isUsed(item)) used.add(record);
      const counter = item.table?.clause.depending;
      if (counter && (!belongs || used.has(record))) {
        const holder = model.item(counter);
        if (holder && files.has(recordOf(holder).owner!)) used.add(recordOf(holder));
      }
      if (item.storage === 'REPORT' || item.storage === 'SCREEN')
        usage.addNamesIn(item.entry?.clauses ?? [], model);
    }
  }
  return used;
}

function hindranceOf(
  file: FileModel,
  model: ProgramModel,
  usage: Usage,
  removed: ReadonlySet<FileModel>,
  moved: ReadonlySet<DataItem>,
): Hindrance | undefined {
  const { description, records } = file;
  if (clauseReferences(file, 'REPORT').length > 0) return 'report';
  if (usage.named.has(file)) return 'named';
  const isUnknown =
    usage.isUnbounded ||
    file.isIncomplete ||
    !file.control ||
    records.some(({ area }) => area.storage === 'unknown');
  if (isUnknown) return 'incomplete';
  const holdsConstant = [...usage.named].some(
    (declared) => declared.kind === 'constant' && declared.entry && covers(description!, declared.entry),
  );
  if (holdsConstant) return 'named';

  const area = records[0]?.area;
  const sharers = model.files.filter((other) => other.records[0]?.area === area);
  const used = sharers.flatMap((other) => other.records).filter((record) => moved.has(record));
  if (used.some(({ owner }) => owner === file) && sharers.some((other) => !removed.has(other)))
    return 'shared-area';
  // REDEFINES allows neither a variable length nor a nameless original.
  const cannotOverlay =
    used.some((record) => record.lengthCounters.length > 0) || (used.length > 0 && !longest(used).name);
  return used.length > 1 && cannotOverlay ? 'variable-length' : undefined;
}

const longest = (records: readonly DataItem[]): DataItem =>
  records.reduce((a, b) => (b.size > a.size ? b : a));

/** Removes the files' entries. Returns their used records, overlaid as before, for WORKING-STORAGE. */
export function removeFiles(
  model: ProgramModel,
  { removed, moved }: Omit<FilePlan, 'hindered'>,
  edits: Edits,
): Excerpt[] {
  if (removed.size === 0) return [];
  const inOrder = model.records.filter((record) => moved.has(record));
  const excerpts = [...new Set(inOrder.map(({ area }) => area))].flatMap((area) => {
    const sharers = inOrder.filter((record) => record.area === area);
    const base = longest(sharers);
    return [base, ...sharers.filter((record) => record !== base)].map((record) =>
      detach(record, base, model, edits),
    );
  });
  for (const { control, description } of removed)
    for (const entry of [control, description]) if (entry) edits.remove(entry);
  removeHeaders(model, removed, edits);
  return excerpts;
}

function detach(record: DataItem, base: DataItem, model: ProgramModel, edits: Edits): Excerpt {
  const isExternal = record.owner!.isExternal && record.name;
  const sharing = record !== base ? ` REDEFINES ${base.name}` : isExternal ? ' EXTERNAL' : '';
  return detachRecord(record, sharing, model, edits);
}

/** Takes a record out of its file's entry, for WORKING-STORAGE. `clauses` follow its name. */
export function detachRecord(record: DataItem, clauses: string, model: ProgramModel, edits: Edits): Excerpt {
  const entry = record.entry!;
  const { isGlobal, records, description } = record.owner!;
  const nameToken = entry.clauses[0] ? entry.clauses[0].start - 1 : entry.end - 2;
  for (const clause of entry.clauses) if (clause.kind === 'redefines') edits.remove(clause);
  if (clauses) edits.append(nameToken, clauses);
  if (isGlobal && record.name && !hasClause(record, 'global')) edits.append(nameToken, ' GLOBAL');

  // VALUE means nothing in the FILE SECTION, but would in WORKING-STORAGE.
  for (const { entry: own } of subtreeOf(record)) {
    const values = own?.clauses.filter(({ kind }) => kind === 'value') ?? [];
    for (const clause of values) edits.remove(clause);
    if (values.length > 0 && !edits.removed.has(own!.start))
      closeUpPeriod(model.unit.tokens, edits, own!.end - 1);
  }
  const next = records[records.indexOf(record) + 1];
  return edits.extract({ start: entry.start, end: next?.entry?.start ?? description!.end });
}

function removeHeaders(model: ProgramModel, removed: ReadonlySet<FileModel>, edits: Edits): void {
  const { environment, data } = model.program;
  const { headers, ioControls, ioControlParagraph, missing } = environment;
  const remove = (span: Span | undefined): void => void (span && edits.remove(span));
  const isGone = (span: Span): boolean => edits.removed.has(span.start);
  const noFileLeft = environment.files.every(isGone) && missing.length === 0;

  for (const control of ioControls) trimControl(control, (name) => removed.has(model.file(name)!), edits);
  if (noFileLeft || (ioControls.length > 0 && ioControls.every(isGone))) remove(ioControlParagraph);
  else if (ioControlParagraph && ioControls.length > 0)
    closeUpPeriod(model.unit.tokens, edits, ioControlParagraph.end - 1);
  if (noFileLeft) {
    remove(headers['FILE-CONTROL']);
    remove(headers['INPUT-OUTPUT']);
    if (Object.entries(headers).every(([name, span]) => name === 'ENVIRONMENT' || isGone(span!)))
      remove(headers.ENVIRONMENT);
  }
  for (const { name, entries, descriptions, header } of data) {
    const holdsFiles = name === 'FILE' || (name === 'REPORT' && descriptions.length > 0);
    if (holdsFiles && entries.length === 0 && descriptions.every(isGone)) remove(header);
  }
}

/** Takes files out of an I-O-CONTROL clause, or the clause itself when too few are left. */
export function trimControl(
  control: IoControl,
  isRemoved: (name: IoControl['files'][number]['file']) => boolean,
  edits: Edits,
): void {
  const going = control.files.filter(({ file }) => isRemoved(file));
  const fewest = control.name.startsWith('SAME') ? 2 : 1;
  if (going.length > 0 && control.files.length - going.length < fewest) edits.remove(control);
  else for (const span of going) edits.remove(span);
}
