import type { ParagraphRange, Procedure } from '../../model/procedures.js';
import type { Section, Statement } from '../../syntax/tree/index.js';
import { namesIn } from '../../syntax/walk.js';
import type { Selection } from '../selection.js';
import type { Findings } from './findings.js';

export interface Remainder {
  findings: readonly Findings[];
  /** The original statements that stay. */
  survivors: readonly Statement[];
  /** The procedures that generated statements name. */
  generatedRanges: readonly ParagraphRange[];
  orphans: ReadonlySet<Section>;
}

/** The paragraphs and sections that the split left with nothing to do, and that nothing names any more. */
export function emptyProcedures(
  selection: Selection,
  { findings, survivors, generatedRanges, orphans }: Remainder,
): Set<Procedure> {
  const { procedures, statements, program } = selection.model;
  const { paragraphs, sections } = procedures;
  const removed = new Set<Procedure>();
  if (survivors.some((statement) => statement.kind === 'opaque' && statement.cause === 'missing'))
    return removed;

  const namedIn = (nodes: readonly object[]): Set<Procedure | undefined> => {
    const named = new Set<Procedure | undefined>();
    for (const name of namesIn(nodes).procedures) {
      for (const procedure of procedures.candidates(name)) {
        named.add(procedure);
        if (name.section !== undefined) named.add(procedures.sectionOf(procedure));
      }
    }
    return named;
  };
  const formerly = namedIn(statements);
  const named = namedIn([survivors, sections.map(({ use }) => use?.watched), program.data]);
  for (const { first, last } of generatedRanges) {
    for (const edge of [paragraphs[first], paragraphs[last]])
      if (edge) named.add(edge).add(procedures.sectionOf(edge));
  }
  const opaqueWords = new Set<string | undefined>(
    survivors
      .flatMap((statement) =>
        statement.kind === 'opaque' ? selection.model.unit.tokens.slice(statement.start, statement.end) : [],
      )
      .map(({ word }) => word),
  );
  const isNamed = (procedure: Procedure): boolean => named.has(procedure) || opaqueWords.has(procedure.name);

  const isEmptied = (index: number): boolean =>
    findings[index]!.revisions.size > 0 || selection.paragraph(paragraphs[index]!) !== undefined;
  const isSpare = (index: number): boolean =>
    findings[index]!.remains !== 'active' && !isNamed(paragraphs[index]!);
  for (const section of sections) {
    const { first, last } = procedures.extentOf(section);
    const indexes = section.paragraphs.map((_, step) => first + step);
    const mayGo = section.use ? orphans.has(section) : indexes.some(isEmptied);
    if (mayGo && indexes.every(isSpare) && !isNamed(section) && (last >= first || section.use))
      removed.add(section);
    // An EXIT paragraph goes with the last PERFORM THRU or GO TO that named it.
    for (const index of indexes) {
      if (isSpare(index) && (isEmptied(index) || formerly.has(paragraphs[index])))
        removed.add(paragraphs[index]!);
    }
    // A section that stays keeps a paragraph to stand for it.
    if (!removed.has(section) && section.paragraphs.every((paragraph) => removed.has(paragraph)))
      removed.delete(section.paragraphs[0]!);
  }
  return removed;
}
