// The inner loop of data-flow analysis: it carries 32 bits at a time along the edges, until nothing changes.
import type { FlowGraph, FlowNode } from './graph.js';

export interface Obstacles {
  /** By place: the bits that have come there. */
  arrived: Int32Array;
  /** By place: above 0 where `pass` must be asked. */
  slots: Int32Array;
  /** Told of bits that newly come to a place. Returns those that go on. */
  pass(place: number, slot: number, bits: number): number;
}

/** Nodes are known by their places in an order in which most edges lead onward, so few sweeps are needed. */
export class Sweeper {
  /** By place. */
  readonly nodes: FlowNode[] = [];
  /** By node id. */
  readonly places: Int32Array;
  /** The neighbours of place n are `targets[offsets[n]]` up to `targets[offsets[n + 1]]`. */
  private readonly offsets: Int32Array;
  private readonly targets: Int32Array;
  private readonly unsent: Int32Array;
  /** One bit for each place that has bits to send. */
  private readonly isDue: Int32Array;

  constructor(graph: FlowGraph, isBackward: boolean) {
    const count = graph.nodes.length;
    const neighboursOf = (node: FlowNode): FlowNode[] => (isBackward ? node.predecessors : node.successors);
    // A reverse postorder. `progress` is one more than the count of neighbours tried.
    const progress = new Int32Array(count);
    for (const { entry, exits, nodes } of graph.routines) {
      for (const root of [...(isBackward ? exits.values() : [entry]), ...nodes]) {
        const path = progress[root.id] ? [] : [root];
        progress[root.id] ||= 1;
        for (let node = path.at(-1); node; node = path.at(-1)) {
          const next = neighboursOf(node)[progress[node.id]!++ - 1];
          if (!next) this.nodes.push(path.pop()!);
          else if (!progress[next.id]) {
            progress[next.id] = 1;
            path.push(next);
          }
        }
      }
    }
    const places = (this.places = new Int32Array(count));
    this.nodes.reverse().forEach(({ id }, place) => (places[id] = place));
    const targets: number[] = [];
    this.offsets = new Int32Array(count + 1);
    this.nodes.forEach((node, place) => {
      for (const { id } of neighboursOf(node)) targets.push(places[id]!);
      this.offsets[place + 1] = targets.length;
    });
    this.targets = Int32Array.from(targets);
    this.unsent = new Int32Array(count);
    this.isDue = new Int32Array((count >> 5) + 1);
  }

  /** `seeds` are pairs of a place and the bits that it sends to its neighbours. */
  sweep(seeds: readonly number[], obstacles: Obstacles): void {
    const { offsets, targets, unsent, isDue } = this;
    const { arrived, slots } = obstacles;
    // The words of `isDue` at which the next sweep starts and may end.
    let first = isDue.length;
    let last = 0;
    for (let at = 0; at < seeds.length; at += 2) {
      const place = seeds[at]!;
      unsent[place]! |= seeds[at + 1]!;
      isDue[place >> 5]! |= 1 << place;
      first = Math.min(first, place >> 5);
      last = Math.max(last, place >> 5);
    }
    while (first < isDue.length) {
      let word = first;
      first = isDue.length;
      while (word <= last) {
        const due = isDue[word]!;
        if (due === 0) {
          word++;
          continue;
        }
        isDue[word] = due & (due - 1);
        const from = word * 32 + 31 - Math.clz32(due & -due);
        const bits = unsent[from]!;
        unsent[from] = 0;
        for (let edge = offsets[from]!, end = offsets[from + 1]!; edge < end; edge++) {
          const place = targets[edge]!;
          let fresh = bits & ~arrived[place]!;
          if (fresh === 0) continue;
          arrived[place]! |= fresh;
          if (slots[place]! > 0 && (fresh = obstacles.pass(place, slots[place]!, fresh)) === 0) continue;
          unsent[place]! |= fresh;
          isDue[place >> 5]! |= 1 << place;
          if (place >> 5 > last) last = place >> 5;
          else if (place >> 5 < word && place >> 5 < first) first = place >> 5;
        }
      }
    }
  }
}
