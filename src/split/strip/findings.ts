import type { ParagraphRange } from '../../model/procedures.js';
import type { Revision } from '../../rewrite/revisions.js';
import type { Diagnostic } from '../../source/diagnostic.js';
import type { Span, Statement } from '../../syntax/tree/index.js';
import type { Pattern } from '../rules/rules.js';
import type { Outcome } from './outcomes.js';

/** Something that the extract lacks, and why. */
export interface Removal {
  what: 'statement' | 'operand' | 'branch' | 'paragraph' | 'section' | 'item' | 'file';
  span: Span;
  why: string;
  /** Undefined when it follows from other removals. */
  pattern?: Pattern;
}

/** What is left of some statements: something that has an effect, only CONTINUE and its like, or nothing. */
export type Remains = 'active' | 'idle' | 'nothing';

export const combined = (a: Remains, b: Remains): Remains => (a === 'active' || b === 'nothing' ? a : b);

/** The decisions about one paragraph. They are made afresh when a paragraph that it performs turns out empty. */
export class Findings {
  readonly revisions = new Map<Statement, Revision>();
  readonly removals: Removal[] = [];
  readonly diagnostics: Diagnostic[] = [];
  /** The removed I/O, whose reads and writes make up the extract's interface. Only `spans` of it, if given. */
  readonly io: { statement: Statement; spans?: Span[] }[] = [];
  /** What the generated text of each revised statement names. */
  readonly generated = new Map<Statement, { outcomes: Outcome[]; ranges: ParagraphRange[] }>();
  remains: Remains = 'nothing';
}
