import type { Ranges, SuccessorsOf } from './ranges.js';
import type { Step, Steps } from './steps.js';

/** The innermost active loose range is known by its last paragraph, or is one of these. */
const NONE = -1;
const SEVERAL = -2;

/**
 * The steps that run outside every closed range. A PERFORM of a loose range is a jump here, and the range's end
 * leads back to each such PERFORM; it also falls through, unless it is always reached as the innermost range's end.
 */
export class MainLine {
  /** By the step that ends a loose range: the PERFORMs that it may return to. */
  readonly loosePerforms = new Map<Step, Set<Step>>();
  private readonly innermost = new Map<Step, number>();
  private readonly queue = new Set<Step>();

  constructor(
    private readonly steps: Steps,
    private readonly ranges: Ranges,
    private readonly successorsOf: SuccessorsOf,
  ) {
    this.reach(steps.start, NONE);
    for (const step of this.queue) {
      this.queue.delete(step);
      this.follow(step);
    }
  }

  get reached(): Step[] {
    return [...this.innermost.keys()];
  }

  /** Whether control gets to this end of a loose range only to return from it. */
  alwaysReturns(end: Step): boolean {
    return end.kind === 'paragraph-end' && this.innermost.get(end) === end.paragraph;
  }

  /** For any step but the PERFORM of a closed range. */
  targetsOf(step: Step): readonly Step[] {
    if (step.range) return [this.steps.starts[step.range.first]!];
    const performs = this.loosePerforms.get(step);
    if (!performs) return this.successorsOf(step);
    const returns = [...performs].map(({ successors }) => successors[0]!);
    return this.alwaysReturns(step) ? returns : [...returns, ...step.successors];
  }

  private reach(step: Step, innermost: number): void {
    const known = this.innermost.get(step);
    if (known === innermost || known === SEVERAL) return;
    this.innermost.set(step, known === undefined ? innermost : SEVERAL);
    this.queue.add(step);
  }

  private follow(step: Step): void {
    const innermost = this.innermost.get(step)!;
    const closed = step.range && this.ranges.closed(step.range);
    if (step.range && !closed) {
      const end = this.steps.ends[step.range.last]!;
      this.loosePerforms.set(end, (this.loosePerforms.get(end) ?? new Set<Step>()).add(step));
      if (this.innermost.has(end)) this.returnTo(step, end);
      return this.reach(this.steps.starts[step.range.first]!, step.range.last);
    }
    for (const perform of this.loosePerforms.get(step) ?? []) this.returnTo(perform, step);
    if (this.alwaysReturns(step) || closed?.outcomes.has('return') === false) return;
    for (const successor of this.successorsOf(step)) this.reach(successor, innermost);
  }

  /** After a return out of turn, nothing is known of the ranges that are still active. */
  private returnTo(perform: Step, end: Step): void {
    this.reach(perform.successors[0]!, this.alwaysReturns(end) ? this.innermost.get(perform)! : SEVERAL);
  }
}
