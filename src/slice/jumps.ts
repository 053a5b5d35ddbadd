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

/** Whether the node ends the run or the program, in whatever way. */
export const isEnding = ({ step, callee }: FlowNode): boolean =>
  callee ? !callee.exits.has('return') : step!.halts.length > 0 && !step!.successors.includes(step!.next!);

/** Whether the step does nothing but move control forward. Nothing depends on just when such a step runs. */
export function isPlainJump({ statement, successors, position }: Step, { graph }: Scope): boolean {
  switch (statement?.kind) {
    case 'go-to':
      return (
        !statement.depending && !graph.steps.alterations.has(statement) && successors[0]!.position > position
      );
    case 'exit':
      return statement.leaves !== 'program' || successors.length === 0;
    case 'exec-cics':
      return statement.command === 'RETURN' && successors.length === 0;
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

  /** A jump to keep, or else a kept ending to observe, if the slice would go wrong from this place. */
  missingAfter(start: FlowNode): FlowNode | undefined {
    const { scope, tree } = this;
    const wanted = this.destinationOf(start);
    const passed: FlowNode[] = [];
    const landing = this.runOn(start.step!, start.routine, passed);
    const isOnCourse = landing !== undefined && this.destinationOf(landing) === wanted;
    const wrongEnding = isOnCourse ? this.wrongEnding(start, landing) : undefined;
    if (isOnCourse && !wrongEnding) return undefined;

    const fitting = (jump: FlowNode): boolean =>
      (isPlainJump(jump.step!, scope) || tree.postdominates(jump, start)) &&
      this.destinationOf(jump) === wanted;
    const stops = (jump: FlowNode): boolean => jump.step!.halts.length > 0 && isPlainJump(jump.step!, scope);
    // The last jump that will do makes those before it needless.
    return (
      passed.find((jump) => stops(jump) && fitting(jump)) ??
      passed.findLast(fitting) ??
      wrongEnding ??
      this.firstJump(start)
    );
  }

  /** One normal end is as good as another, but the slice may abend only where the program is sure to. */
  private wrongEnding(start: FlowNode, landing: FlowNode): FlowNode | undefined {
    let node: FlowNode | undefined = landing;
    while (node?.kind === 'step' && !this.selection.isObserved[node.id]) {
      if (!isPlainJump(node.step!, this.scope))
        return this.tree.postdominates(node, start) ? undefined : node;
      const [target]: Step[] = node.step!.successors;
      node = target && this.runOn(target, node.routine, []);
    }
    return undefined;
  }

  /** Follows the text of the slice to what runs next, and notes the jumps that are gone from it. */
  private runOn(first: Step, routine: Routine, passed: FlowNode[]): FlowNode | undefined {
    const { selection, scope } = this;
    for (let step: Step | undefined = first; step;) {
      const node = routine.nodeAt.get(step);
      if (step.kind === 'paragraph-end' && routine.range) {
        if (step.paragraph === routine.range.last) return routine.exits.get('return');
        // IBM's compilers would return here if the other range were active.
        if (!node && selection.exits.has(step.paragraph)) return undefined;
      }
      if (selection.isKept(step) || !step.next) return node;
      if (node && this.isJump(node)) passed.push(node);
      const isSettled: boolean = step.statement !== undefined && scope.settled.has(step.statement);
      step = isSettled ? scope.graph.options.pruned!.get(step)![0] : step.next;
    }
    return undefined;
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
