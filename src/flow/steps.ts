import type { ParagraphRange } from '../model/procedures.js';
import type { Statement } from '../syntax/tree/index.js';

/** `leave` goes back to the calling program; `stop` ends the run normally, and `abend` does so with an error. */
export type Halt = 'leave' | 'stop' | 'abend';
/** How a performed range, or the program, can finish. */
export type Outcome = 'return' | Halt;

/**
 * A point in the text at which something happens. Most statements are one step. A loop, a SORT and a statement
 * with an error procedure are several.
 */
export interface Step {
  /** Rises through the text. */
  position: number;
  kind:
    | 'statement'
    /** Sets a loop up. */
    | 'loop-start'
    /** Advances and tests a loop. Its successors are the body, then the way out. */
    | 'loop'
    /** Runs `range`, then goes on to its one successor. */
    | 'perform'
    /** Has no effect of its own. */
    | 'junction'
    | 'paragraph-end';
  statement: Statement | undefined;
  /** Index into `Procedures.paragraphs`; -1 before and after them all. */
  paragraph: number;
  /** Those of IF, EVALUATE and GO TO are in the order of their branches or targets, then any way past them. */
  successors: Step[];
  halts: readonly Halt[];
  /** Where control would go from here if the statement were not in the text. Undefined past the end. */
  next: Step | undefined;
  range: ParagraphRange | undefined;
}

/** A program's steps, before PERFORM is given a meaning. */
export interface Steps {
  /** By position. */
  all: Step[];
  /** Its successors are the main entry point and each ENTRY. */
  start: Step;
  /** By paragraph. There is one more start than there are paragraphs: the end of the text. */
  starts: Step[];
  ends: Step[];
  /** For each GO TO that is altered, the ALTER statements that do so. */
  alterations: Map<Statement, Statement[]>;
}
