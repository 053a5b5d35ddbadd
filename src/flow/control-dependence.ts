// A node depends on a branch when one edge of the branch is sure to lead to it and another may avoid it. With many
// GO TOs there are quadratically many such pairs, so they are never listed: each is found at most once, on demand.
import type { FlowGraph, FlowNode } from './graph.js';
import type { Postdominators } from './postdominators.js';

const GONE = 2 ** 30;

/** Finds the branches that decide whether a node runs. */
export class Controllers {
  private readonly branches: FlowNode[] = [];
  /** Edges are ordered by their targets' places in the postdominator tree. This gives the first at each place. */
  private readonly firstEdge: Int32Array;
  /** A tree of minima over the edges, of the depth at which each one's branch closes again. */
  private readonly minima: Int32Array;
  private readonly leaves: number;

  constructor(
    { nodes }: FlowGraph,
    private readonly tree: Postdominators,
  ) {
    const { firsts, parents, depths, sink } = tree;
    const byPlace: FlowNode[] = [];
    for (const node of nodes) byPlace[firsts[node.id]!] = node;
    this.firstEdge = new Int32Array(sink + 2);
    for (let place = 1; place <= sink; place++) {
      const target = byPlace[place]!;
      for (const branch of target.predecessors)
        if (parents[branch.id] !== target.id) this.branches.push(branch);
      this.firstEdge[place + 1] = this.branches.length;
    }
    this.leaves = 2 ** Math.ceil(Math.log2(this.branches.length + 1));
    const minima = (this.minima = new Int32Array(2 * this.leaves).fill(GONE));
    this.branches.forEach(({ id }, edge) => (minima[this.leaves + edge] = depths[parents[id]!]!));
    for (let at = this.leaves - 1; at > 0; at--) minima[at] = Math.min(minima[2 * at]!, minima[2 * at + 1]!);
  }

  /** Leaves out the edges that earlier answers were found by. */
  take({ id }: FlowNode): FlowNode[] {
    const { minima, firstEdge } = this;
    const { firsts, sizes, depths } = this.tree;
    const [from, to] = [firstEdge[firsts[id]!]!, firstEdge[firsts[id]! + sizes[id]!]!];
    const found: FlowNode[] = [];
    const search = (at: number, low: number, high: number): void => {
      if (high <= from || to <= low || minima[at]! >= depths[id]!) return;
      if (at >= this.leaves) {
        found.push(this.branches[low]!);
        minima[at] = GONE;
        return;
      }
      search(2 * at, low, (low + high) >> 1);
      search(2 * at + 1, (low + high) >> 1, high);
      minima[at] = Math.min(minima[2 * at]!, minima[2 * at + 1]!);
    };
    search(1, 0, this.leaves);
    return found;
  }
}

/** Finds the nodes whose running a branch decides. */
export class Dependents {
  /** Leads up the postdominator tree, past the nodes already given. */
  private readonly skips: Int32Array;

  constructor(
    private readonly graph: FlowGraph,
    private readonly tree: Postdominators,
  ) {
    this.skips = tree.parents.map((_, id) => id);
  }

  /** Leaves out the nodes of earlier answers. */
  take(branch: FlowNode): FlowNode[] {
    const { skips } = this;
    const { parents, depths } = this.tree;
    const found: FlowNode[] = [];
    for (let { id } of branch.successors) {
      while (depths[id]! > depths[parents[branch.id]!]!) {
        if (skips[id] === id) {
          found.push(this.graph.nodes[id]!);
          skips[id] = parents[id]!;
        }
        const next = skips[id]!;
        skips[id] = skips[next]!;
        id = next;
      }
    }
    return found;
  }
}
