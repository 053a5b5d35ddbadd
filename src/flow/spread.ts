// Spreads cells through the graph on demand: backward as "this value is wanted", or forward as "this value is
// affected". No dependence graph is built. Cells travel in lanes of 32, one bit each, and a lane costs nothing until
// one of its cells is asked about. A PERFORM is crossed by a summary of its range, so what passes through one
// PERFORM never comes out at another.
import type { CellRange, Cells } from './cells.js';
import { allReads, type Footprint } from './footprints.js';
import type { FlowGraph, FlowNode, Routine } from './graph.js';

export type Direction = 'backward' | 'forward';

/** Told of each cell that a node writes (going backward) or reads (going forward), once. */
export type Listener = (node: FlowNode, cell: number) => void;

/** What the nodes do to one lane's cells. */
interface Lane {
  index: number;
  /** By node: the cells that it must be told of, and those that it overwrites for certain. */
  meets: Map<number, number>;
  kills: Map<number, number>;
  /** By the node at which cells enter a routine: those that each of its nodes then meets. */
  summaries: Map<FlowNode, { meetings: [FlowNode, number][]; entered: number }>;
  /** By node: the cells that have come to it, and whether it meets or kills any. */
  arrived: Int32Array | undefined;
  isActive: Uint8Array | undefined;
  told: Map<number, number>;
  /** Pairs of a node and the cells that it has yet to send on. */
  seeds: number[];
}

export class Spread {
  private readonly lanes: (Lane | undefined)[] = [];
  private readonly waiting = new Set<Lane>();
  private readonly isBackward: boolean;
  /** The neighbours of node n are `targets[offsets[n]]` up to `targets[offsets[n + 1]]`. */
  private readonly offsets: Int32Array;
  private readonly targets: Int32Array;
  private readonly queue: Int32Array;
  private readonly unsent: Int32Array;
  private readonly scratch: Int32Array;
  private readonly ranks = new Map<Routine, number>();
  /** By a node at which cells leave a routine: the nodes of its callers that send them on, and the cells so far. */
  private readonly outlets = new Map<number, { nodes: FlowNode[]; cells: Map<Lane, number> }>();
  private readonly isOutlet: Uint8Array;

  constructor(
    private readonly graph: FlowGraph,
    cells: Cells,
    footprintOf: (node: FlowNode) => Footprint,
    direction: Direction,
    private readonly listener: Listener,
  ) {
    const { nodes } = graph;
    this.isBackward = direction === 'backward';
    const neighbours = nodes.map((node) => (this.isBackward ? node.predecessors : node.successors));
    this.targets = Int32Array.from(neighbours.flat(), ({ id }) => id);
    this.offsets = new Int32Array(nodes.length + 1);
    neighbours.forEach(({ length }, id) => (this.offsets[id + 1] = this.offsets[id]! + length));
    this.queue = new Int32Array(nodes.length + 1);
    this.unsent = new Int32Array(nodes.length);
    this.scratch = new Int32Array(nodes.length);
    this.isOutlet = new Uint8Array(nodes.length);
    graph.routines.forEach((routine, rank) => {
      this.ranks.set(routine, rank);
      for (const { id } of this.isBackward ? [routine.entry] : routine.exits.values()) {
        this.outlets.set(id, { nodes: [], cells: new Map() });
        this.isOutlet[id] = 1;
      }
    });
    for (const node of nodes) {
      const footprint = footprintOf(node);
      for (const region of this.isBackward ? footprint.writes : allReads(footprint))
        this.eachLane(cells.of(region), (lane, bits) => addBits(lane.meets, node.id, bits));
      for (const write of footprint.writes)
        if (write.isCertain)
          this.eachLane(cells.of(write), (lane, bits) => addBits(lane.kills, node.id, bits));
    }
  }

  /** Starts cells on their way from a node: from before it going backward, from after it going forward. */
  send(node: FlowNode, cells: CellRange): void {
    this.eachLane(cells, (lane, bits) => this.seed(lane, node, bits));
  }

  /** Lets the cells that start within the range of this PERFORM come out of it, now and later. */
  open(site: FlowNode): void {
    const callee = site.callee!;
    for (const node of this.isBackward ? [site] : site.successors) {
      const outlet = this.outlets.get(
        (this.isBackward ? callee.entry : callee.exits.get(node.outcome!)!).id,
      )!;
      outlet.nodes.push(node);
      for (const [lane, bits] of outlet.cells) this.seed(lane, node, bits);
    }
  }

  get isSettled(): boolean {
    return this.waiting.size === 0;
  }

  /** Moves each lane that has cells waiting as far as it goes. The listener may send more. */
  advance(): void {
    for (const lane of [...this.waiting]) {
      if (!lane.arrived) this.prepare(lane);
      const seeds = lane.seeds.splice(0);
      this.waiting.delete(lane);
      const met: [FlowNode, number][] = [];
      this.travel(lane, seeds, lane.arrived!, met, (id, bits) => {
        const outlet = this.outlets.get(id)!;
        addBits(outlet.cells, lane, bits);
        for (const node of outlet.nodes) this.seed(lane, node, bits);
      });
      this.tell(lane, met);
    }
  }

  /** The cells that have come to a node. */
  cellsAt({ id }: FlowNode): number[] {
    return this.lanes.flatMap((lane) => (lane?.arrived ? cellsOf(lane, lane.arrived[id]!) : []));
  }

  private eachLane([from, to]: CellRange, visit: (lane: Lane, bits: number) => void): void {
    for (let cell = from; cell < to; cell = (cell | 31) + 1) {
      const index = cell >> 5;
      const width = Math.min(to, (cell | 31) + 1) - cell;
      const lane = (this.lanes[index] ??= {
        index,
        meets: new Map(),
        kills: new Map(),
        summaries: new Map(),
        arrived: undefined,
        isActive: undefined,
        told: new Map(),
        seeds: [],
      });
      visit(lane, (-1 >>> (32 - width)) << (cell & 31));
    }
  }

  private seed(lane: Lane, node: FlowNode, bits: number): void {
    lane.seeds.push(node.id, bits);
    this.waiting.add(lane);
  }

  /** Summarises, innermost first, the routines that do anything to the lane. */
  private prepare(lane: Lane): void {
    const { nodes, routines } = this.graph;
    const isActive = (lane.isActive = new Uint8Array(nodes.length));
    lane.arrived = new Int32Array(nodes.length);
    const matters = new Uint8Array(routines.length);
    const note = (id: number): void => {
      isActive[id] = matters[this.ranks.get(nodes[id]!.routine)!] = 1;
    };
    const record = (table: Map<number, number>, { id }: FlowNode, bits: number): void => {
      if (bits === 0) return;
      table.set(id, bits);
      note(id);
    };
    for (const table of [lane.meets, lane.kills]) for (const id of table.keys()) note(id);

    routines.forEach((routine, rank) => {
      if (!matters[rank] || !routine.range) return;
      const passes = new Map<FlowNode['outcome'], number>();
      const meets = new Map<FlowNode['outcome'], number>();
      for (const inlet of this.isBackward ? routine.exits.values() : [routine.entry]) {
        const meetings: [FlowNode, number][] = [];
        this.travel(lane, [inlet.id, -1], this.scratch, meetings, (id, bits) =>
          addBits(passes, inlet.outcome ?? nodes[id]!.outcome, bits),
        );
        for (const { id } of routine.nodes) this.scratch[id] = 0;
        lane.summaries.set(inlet, { meetings, entered: 0 });
        for (const [, bits] of meetings) addBits(meets, inlet.outcome, bits);
      }
      for (const site of routine.sites) {
        for (const node of [site, ...site.successors]) record(lane.meets, node, meets.get(node.outcome) ?? 0);
        for (const resume of site.successors) record(lane.kills, resume, ~(passes.get(resume.outcome) ?? 0));
      }
    });
  }

  /** The inner loop. It stays within the routines of its seeds. */
  private travel(
    { meets, kills, isActive }: Lane,
    seeds: readonly number[],
    arrived: Int32Array,
    met: [FlowNode, number][],
    leave: (id: number, bits: number) => void,
  ): void {
    const { offsets, targets, queue, unsent, isOutlet } = this;
    const active = isActive!;
    let head = 0;
    let tail = 0;
    for (let at = 0; at < seeds.length; at += 2) {
      if (unsent[seeds[at]!] === 0) queue[tail++] = seeds[at]!;
      unsent[seeds[at]!]! |= seeds[at + 1]!;
    }
    while (head !== tail) {
      const from = queue[head]!;
      if (++head === queue.length) head = 0;
      const bits = unsent[from]!;
      unsent[from] = 0;
      for (let edge = offsets[from]!, end = offsets[from + 1]!; edge < end; edge++) {
        const id = targets[edge]!;
        let fresh = bits & ~arrived[id]!;
        if (fresh === 0) continue;
        arrived[id]! |= fresh;
        if (isOutlet[id]) leave(id, fresh);
        if (active[id]) {
          const meeting = fresh & (meets.get(id) ?? 0);
          if (meeting !== 0) met.push([this.graph.nodes[id]!, meeting]);
          fresh &= ~(kills.get(id) ?? 0);
          if (fresh === 0) continue;
        }
        if (unsent[id] === 0) {
          queue[tail] = id;
          if (++tail === queue.length) tail = 0;
        }
        unsent[id]! |= fresh;
      }
    }
  }

  /** A meeting at a PERFORM is also one with the nodes of its range that the summary names. */
  private tell(lane: Lane, met: [FlowNode, number][]): void {
    for (const [node, bits] of met) {
      const fresh = bits & ~(lane.told.get(node.id) ?? 0);
      if (fresh === 0) continue;
      addBits(lane.told, node.id, fresh);
      for (const cell of cellsOf(lane, fresh)) this.listener(node, cell);
      if (!node.callee) continue;
      const summary = lane.summaries.get(
        this.isBackward ? node.callee.exits.get(node.outcome!)! : node.callee.entry,
      )!;
      const entering = fresh & ~summary.entered;
      summary.entered |= entering;
      for (const [inner, wanted] of entering === 0 ? [] : summary.meetings)
        if (wanted & entering) met.push([inner, wanted & entering]);
    }
  }
}

function addBits<Key>(table: Map<Key, number>, key: Key, bits: number): void {
  table.set(key, (table.get(key) ?? 0) | bits);
}

function cellsOf({ index }: Lane, bits: number): number[] {
  const cells: number[] = [];
  for (let rest = bits; rest !== 0; rest &= rest - 1) cells.push(index * 32 + 31 - Math.clz32(rest & -rest));
  return cells;
}
