import type { Procedure } from '../model/procedures.js';
import type { ProgramModel } from '../model/program-model.js';
import { AREA_B, type Edits } from './edits.js';
import type { FreshNames } from './fresh-names.js';

/**
 * Makes ordinary sections of all the USE procedures that stay. They keep their place, and the program starts
 * with a jump over them.
 */
export function dissolveDeclaratives(
  model: ProgramModel,
  removed: ReadonlySet<Procedure>,
  names: FreshNames,
  edits: Edits,
): void {
  const declaratives = model.program.procedure?.declaratives;
  const kept = model.procedures.sections.filter((section) => !removed.has(section));
  if (!declaratives || !kept.some(({ isDeclarative }) => isDeclarative)) return;

  for (const { use } of kept) if (use) edits.remove(use);
  const existing = kept.find(({ isDeclarative }) => !isDeclarative)?.name;
  const mainLine = existing ?? names.make('MAIN-LINE');
  if (existing) edits.remove(declaratives.closing);
  else edits.replace(declaratives.closing, `${mainLine} SECTION.`);
  edits.replace(declaratives.opening, `${names.make('PROGRAM-START')} SECTION.`);
  edits.insertAfter(declaratives.opening.end - 1, [
    { text: `${names.make('SKIP-ERROR-PROCEDURES')}.`, indent: 0 },
    { text: `GO TO ${mainLine}.`, indent: AREA_B },
  ]);
}
