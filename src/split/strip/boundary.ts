import { type Access, overlaps } from '../../model/access.js';
import { effectsOf } from '../../model/effects/table.js';
import type { Area, DataItem } from '../../model/symbols.js';
import type { Diagnostic } from '../../source/diagnostic.js';
import { placeOf } from '../../syntax/token.js';
import type { Statement } from '../../syntax/tree/index.js';
import { covers } from '../../syntax/walk.js';
import { messages } from '../messages.js';
import type { Selection } from '../selection.js';
import type { Findings } from './findings.js';

/** Where the extract used to meet its I/O. */
export interface Boundary {
  filled: Set<DataItem>;
  consumed: Set<DataItem>;
  diagnostics: Diagnostic[];
}

export function boundaryOf(
  selection: Selection,
  removed: Findings['io'],
  survivors: readonly Statement[],
): Boundary {
  const { model } = selection;
  const boundary: Boundary = { filled: new Set(), consumed: new Set(), diagnostics: [] };
  let businessReads: Map<Area, Access[]> | undefined;
  const warned = new Set<DataItem>();

  for (const { statement, spans } of removed) {
    const { reads, writes, files } = effectsOf(statement, model);
    const isFileList = spans !== undefined && files.length > 0;
    const belongs = ({ reference }: Access): boolean =>
      !spans || !reference || spans.some((span) => covers(span, reference));
    const goneFiles = files.filter(({ file }) => selection.file(file));
    // WRITE FROM passes through the record, but fills it no more than READ INTO consumes it.
    const isOutput = files.some(({ action }) => action === 'write' || action === 'update');
    for (const read of reads) {
      if (!isFileList && !(statement.kind === 'read' && read.role === 'copied'))
        boundary.consumed.add(read.item);
    }
    for (const write of writes) {
      if (!belongs(write) || (isOutput && write.item.owner) || (isFileList && goneFiles.length === 0))
        continue;
      boundary.filled.add(write.item);
      for (const record of write.item.owner?.records ?? []) boundary.filled.add(record);

      const isAssignment = files.length === 0 && !/^(call|exec|accept)/.test(statement.kind);
      if (
        !isAssignment ||
        !write.reference ||
        !selection.reference(write.reference) ||
        warned.has(write.item)
      )
        continue;
      businessReads ??= readsByArea(selection, survivors);
      const alias = businessReads.get(write.area)?.find((read) => overlaps(read, write));
      if (!alias) continue;
      warned.add(write.item);
      const message = messages.overlap(write.reference.name, alias.item.name ?? 'FILLER');
      boundary.diagnostics.push({ ...message, ...placeOf(model.unit.tokens[write.reference.start]!) });
    }
  }
  return boundary;
}

function readsByArea(selection: Selection, survivors: readonly Statement[]): Map<Area, Access[]> {
  const byArea = new Map<Area, Access[]>();
  for (const statement of survivors) {
    for (const read of effectsOf(statement, selection.model).reads) {
      const isIo = read.reference ? selection.reference(read.reference) : selection.variable(read.item);
      if (!isIo && read.area.storage !== 'unknown' && !byArea.get(read.area)?.push(read))
        byArea.set(read.area, [read]);
    }
  }
  return byArea;
}
