import type { FlowGraph, FlowNode } from './graph.js';

/**
 * For each node, the nearest one that every path from it to its routine's end must pass. All the exits lead to one
 * sink, which is numbered after the nodes. A loop with no way out is given one.
 */
export class Postdominators {
  readonly sink: number;
  readonly parents: Int32Array;
  readonly depths: Int32Array;
  /** The nodes that n postdominates are those numbered from `firsts[n]` up to `firsts[n] + sizes[n]`. */
  readonly firsts: Int32Array;
  readonly sizes: Int32Array;
  /** Each node after its postdominators. */
  readonly order: number[];

  constructor({ nodes }: FlowGraph) {
    const sink = (this.sink = nodes.length);
    const { order, leadsToSink } = postorder(nodes);
    const numbers = new Int32Array(sink + 1).fill(sink);
    order.forEach((id, number) => (numbers[id] = number));
    this.order = order.reverse();

    // Cooper, Harvey and Kennedy's iteration.
    const parents = (this.parents = new Int32Array(sink + 1).fill(-1));
    parents[sink] = sink;
    for (let isChanged = true; isChanged;) {
      isChanged = false;
      for (const id of order) {
        let parent = leadsToSink[id] ? sink : -1;
        for (let { id: other } of nodes[id]!.successors) {
          if (parents[other] === -1) continue;
          if (parent === -1) parent = other;
          while (parent !== other) {
            if (numbers[parent]! < numbers[other]!) parent = parents[parent]!;
            else other = parents[other]!;
          }
        }
        isChanged ||= parents[id] !== parent;
        parents[id] = parent;
      }
    }

    const sizes = (this.sizes = new Int32Array(sink + 1).fill(1));
    for (const id of order.toReversed()) sizes[parents[id]!]! += sizes[id]!;
    this.depths = new Int32Array(sink + 1);
    this.firsts = new Int32Array(sink + 1);
    const used = new Int32Array(sink + 1).fill(1);
    for (const id of order) {
      const parent = parents[id]!;
      this.depths[id] = this.depths[parent]! + 1;
      this.firsts[id] = this.firsts[parent]! + used[parent]!;
      used[parent]! += sizes[id]!;
    }
  }

  /** A node postdominates itself. */
  postdominates(a: FlowNode, b: FlowNode): boolean {
    const offset = this.firsts[b.id]! - this.firsts[a.id]!;
    return offset >= 0 && offset < this.sizes[a.id]!;
  }
}

/** Of a search against the edges, from the sink. */
function postorder(nodes: readonly FlowNode[]): { order: number[]; leadsToSink: Uint8Array } {
  const order: number[] = [];
  const leadsToSink = new Uint8Array(nodes.length);
  // One more than the count of predecessors tried; 0 for a node not yet seen.
  const progress = new Int32Array(nodes.length);
  const search = (root: FlowNode): void => {
    leadsToSink[root.id] = 1;
    const path = progress[root.id] ? [] : [root];
    progress[root.id] ||= 1;
    for (let node = path.at(-1); node; node = path.at(-1)) {
      const next = node.predecessors[progress[node.id]!++ - 1];
      if (!next) order.push(path.pop()!.id);
      else if (!progress[next.id]) {
        progress[next.id] = 1;
        path.push(next);
      }
    }
  };
  for (const node of nodes) if (node.kind === 'exit') search(node);
  for (const node of nodes.toReversed()) {
    if (progress[node.id]) continue;
    // Walk on into the loop itself, so that the way out is not put before it.
    const seen = new Set<FlowNode>();
    let inner = node;
    while (!seen.has(inner)) inner = (seen.add(inner), inner.successors[0] ?? inner);
    search(inner);
  }
  return { order, leadsToSink };
}
