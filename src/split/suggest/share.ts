import type { ProgramModel } from '../../model/program-model.js';
import { ErrorParagraphs } from './error-paragraphs.js';
import { isIo, type Use, Uses } from './uses.js';
import { WorkAreas } from './work-areas.js';

export interface BusinessShare {
  /** Statements that compute, move or test business data. */
  business: number;
  /** I/O statements, and those that only prepare for them or deal with their outcome. */
  io: number;
  /** `business` as a fraction of both. PERFORM, GO TO and EXIT without a condition count for neither. */
  share: number;
}

export interface IoSurvey extends BusinessShare {
  uses: Uses;
  areas: WorkAreas;
  handlers: ErrorParagraphs;
}

/** A chain of copies and handlers longer than this is left unfound. */
const MOST_ROUNDS = 8;

/** What serves only I/O in a program, given which of the routines that it calls do. */
export function surveyIo(
  model: ProgramModel,
  isIoRoutine: (name: string) => boolean,
  noReturn: readonly string[] = [],
): IoSurvey {
  const uses = new Uses(model, isIoRoutine, noReturn);
  const areas = new WorkAreas(uses);
  const handlers = new ErrorParagraphs(uses, areas);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const hasMoreHandlers = handlers.update();
    if (!areas.addCarriers(new Set(handlers.found.keys())) && !hasMoreHandlers) break;
  }

  const { sure } = handlers;
  const servesIo = (use: Use): boolean => {
    const passesOutcome = use.nature === 'copy' && use.reads.every((item) => areas.isOutcome(item));
    const subjects = use.nature === 'test' || passesOutcome ? use.reads : use.writes;
    return (
      isIo(use) ||
      sure.has(use.paragraph) ||
      (subjects.length > 0 && subjects.every((item) => areas.has(item)))
    );
  };
  const counted = uses.all.filter(({ nature }) => nature !== 'control');
  const io = isIoRoutine(model.program.name) ? counted.length : counted.filter(servesIo).length;
  const business = counted.length - io;
  return { uses, areas, handlers, business, io, share: business / Math.max(1, counted.length) };
}

/** How much of a program is business logic, which says whether it is worth splitting. */
export function businessShare(
  model: ProgramModel,
  isIoRoutine: (name: string) => boolean = () => false,
): BusinessShare {
  const { business, io, share } = surveyIo(model, isIoRoutine);
  return { business, io, share };
}
