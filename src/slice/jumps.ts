// Dependences say which statements must run, and in what order. But the slice is text: where a statement is gone,
// control runs on to the next one that stays. Wherever that is the wrong one, a jump is put back.
import type { FlowNode, Routine } from '../flow/graph.js';
import type { Postdominators } from '../flow/postdominators.js';
import type { Step } from '../flow/steps.js';
import type { Scope } from './scope.js';

export interface Selection {
  isKept(step: Step): boolean;
  /** By node: whether the slice must get there exactly when the program does. */
  readonly isObserved: Uint8Array;
  /** The last paragraphs of the ranges that the slice performs. */
  readonly exits: ReadonlySet<number>;
}

const ASTRAY = -1;

/** Whether the step does nothing but move control forward. Nothing depends on just when such a step runs. */
export function isPlainJump({ statement, successors, position }: Step, { graph }: Scope): boolean {
  switch (statement?.kind) {
    case 'go-to':
      return (
        !statement.depending && !graph.steps.alterations.has(statement) && successors[0]!.position > position
      );
    case 'exit':
      return statement.leaves !== 'program' || successors.length === 0;
    case 'next-sentence':
    case 'stop-run':
    case 'goback':
      return true;
    default:
      return false;
  }
}

export class Jumps {
  constructor(
    private readonly scope: Scope,
    private readonly tree: Postdominators,
    private readonly selection: Selection,
  ) {}

  /** The first observed node that the program gets to from this one; the sink if there is none. */
  destinationOf({ id }: FlowNode): number {
    const { parents, sink } = this.tree;
    while (id !== sink && !this.selection.isObserved[id]) id = parents[id]!;
    return id;
  }

  /** A jump to keep, if the slice would go wrong from this place. */
  missingAfter(start: FlowNode): FlowNode | undefined {
    const wanted = this.destinationOf(start);
    const passed: FlowNode[] = [];
    if (this.runOn(start.step!, start.routine, passed) === wanted) return undefined;
    const fitting = (jump: FlowNode): boolean =>
      (isPlainJump(jump.step!, this.scope) || this.tree.postdominates(jump, start)) &&
      this.destinationOf(jump) === wanted;
    const isEnding = (jump: FlowNode): boolean =>
      jump.step!.halts.length > 0 && isPlainJump(jump.step!, this.scope);
    // The last jump that will do makes those before it needless.
    return (
      passed.find((jump) => isEnding(jump) && fitting(jump)) ??
      passed.findLast(fitting) ??
      this.firstJump(start)
    );
  }

  /** Follows the text of the slice, and notes the jumps that are gone from it. */
  private runOn(first: Step, routine: Routine, passed: FlowNode[]): number {
    const { selection, scope } = this;
    for (let step: Step | undefined = first; step;) {
      const node = routine.nodeAt.get(step);
      if (step.kind === 'paragraph-end' && routine.range) {
        if (step.paragraph === routine.range.last) return routine.exits.get('return')?.id ?? ASTRAY;
        // IBM's compilers would return here if the other range were active.
        if (!node && selection.exits.has(step.paragraph)) return ASTRAY;
      }
      if (selection.isKept(step) || !step.next) return node ? this.destinationOf(node) : ASTRAY;
      if (node && this.isJump(node)) passed.push(node);
      const isSettled: boolean = step.statement !== undefined && scope.settled.has(step.statement);
      step = isSettled ? scope.graph.options.pruned!.get(step)![0] : step.next;
    }
    return ASTRAY;
  }

  private firstJump(start: FlowNode): FlowNode | undefined {
    const seen = new Set([start]);
    for (const pending = [start]; pending.length > 0;) {
      const node = pending.pop()!;
      if (node.kind === 'exit' || this.selection.isKept(node.step!)) continue;
      if (node.kind === 'step' && this.isJump(node)) return node;
      for (const successor of node.successors)
        if (seen.size < seen.add(successor).size) pending.push(successor);
    }
    return undefined;
  }

  /** Whether control never goes on from the node to the text after it. */
  private isJump({ step, callee, routine, successors }: FlowNode): boolean {
    const { kind, statement, next } = step!;
    if (kind === 'perform') return !callee?.exits.has('return');
    if (kind === 'paragraph-end') return !routine.range && this.scope.graph.mainLine.alwaysReturns(step!);
    if (kind !== 'statement' || statement!.branches.length > 0 || 'using' in statement!) return false;
    return !successors.some((successor) => successor.step === next);
  }
}
