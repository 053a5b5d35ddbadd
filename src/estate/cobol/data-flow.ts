import { type Access, overlaps } from '../../model/access.js';
import type { Effects, Write } from '../../model/effects/effects.js';
import type { DataItem } from '../../model/symbols.js';
import type { SetStatement, Statement } from '../../syntax/tree/index.js';
import { namesIn } from '../../syntax/walk.js';
import type { Flow } from '../stored.js';
import type { Collector } from './collector.js';

/** Verbs whose results come from their operands. The others get theirs from outside, through ports. */
const DERIVING: ReadonlySet<Statement['kind']> = new Set<Statement['kind']>([
  'move',
  'add',
  'subtract',
  'multiply',
  'divide',
  'compute',
  'initialize',
  'set',
  'string',
  'unstring',
  'inspect',
  'examine',
  'perform',
  'write',
  'rewrite',
  'release',
  'xml-generate',
  'xml-parse',
  'json-generate',
  'json-parse',
]);
/** Statements that run no other code, so that what was just set is still there after them. */
const PLAIN =
  /^(move|add|subtract|multiply|divide|compute|initialize|string|unstring|inspect|display|continue|if|evaluate)$/;
/** These read their operands once, before anything else runs. */
const READS_FIRST = /^(call|write|rewrite|release|exec-.*)$/;
const MOST_RECENT = 16;

/** Bytes set on the straight run of statements that leads here, with the statement that set them. */
export type Recent = readonly { write: Write; statement: number }[];

/** Turns the table of effects into refs, and flows between them. */
export class DataFlow {
  /** By pointer: what it is set to point at, and what is based on it. */
  private readonly pointers = new Map<DataItem, Record<'targets' | 'based', number[]>>();

  constructor(private readonly collector: Collector) {}

  /** Returns what is known to be set after the statement itself, before its branches. */
  add(statement: Statement, effects: Effects, before: Recent): Recent {
    const { collector } = this;
    const isPlain = PLAIN.test(statement.kind);
    const writes = this.writesOf(statement, effects);
    const refOf = (access: Access, role: 'read' | 'locate'): number => {
      const last =
        isPlain || READS_FIRST.test(statement.kind)
          ? before.findLast(({ write }) => overlaps(write, access))
          : undefined;
      const isPinned =
        last?.write.isCertain &&
        last.write.start <= access.start &&
        access.end <= last.write.end &&
        !writes.some((write) => write.source && overlaps(write, access));
      return collector.ref(collector.areas.operandOf(access), role, isPinned ? last!.statement : null);
    };
    for (const read of effects.reads) refOf(read, read.role === 'locator' ? 'locate' : 'read');
    for (const write of writes) {
      const target = collector.ref(collector.areas.operandOf(write), write.isCertain ? 'set' : 'write');
      const { source } = write;
      if (source) this.flow(refOf(source, 'read'), target, this.kindOfMove(source, write));
      else
        for (const read of this.inputsOf(write, statement, effects))
          this.flow(refOf(read, 'read'), target, 'compute');
    }
    for (const access of [...effects.addressed, ...effects.rebased])
      collector.ref(collector.areas.operandOf(access), 'address');
    if (statement.kind === 'set') this.followPointers(statement);
    if (!isPlain) return [];
    // What another name may overlay, through a parameter or a pointer, can change unseen.
    if (writes.some(({ area }) => area.storage === 'LINKAGE' || area.storage === 'unknown')) return [];
    if (writes.length === 0) return before;
    return [...before, ...writes.map((write) => ({ write, statement: collector.statement! }))].slice(
      -MOST_RECENT,
    );
  }

  /** Joins each based item to what its pointer was set to. */
  finish(): void {
    for (const { targets, based } of this.pointers.values())
      for (const target of targets) for (const item of based) this.overlay(target, item);
  }

  flow(source: number, target: number, kind: Flow['kind']): void {
    this.collector.program.flows.push({ source, target, kind });
  }

  /** INITIALIZE of a record is one fact and not a thousand. Status that IBM's blocks get unnamed is none. */
  private writesOf(statement: Statement, { writes }: Effects): Write[] {
    if (statement.kind !== 'initialize')
      return writes.filter(({ area, reference }) => reference || area.storage !== 'supplied');
    return statement.targets.flatMap((target) => {
      const access = this.collector.touchOf(target);
      if (!access) return [];
      const bytes = writes.reduce(
        (sum, write) => sum + (write.isCertain && overlaps(write, access) ? write.end - write.start : 0),
        0,
      );
      return { ...access, isCertain: access.isExact && bytes === access.end - access.start };
    });
  }

  private inputsOf(write: Write, statement: Statement, { reads, writes }: Effects): Access[] {
    if (!DERIVING.has(statement.kind)) return [];
    const inputs = reads.filter(({ role }) => role === 'value');
    if (statement.kind === 'perform' || 'record' in statement) {
      const loop = statement.kind === 'perform' ? statement.loop : undefined;
      const own =
        loop?.type === 'varying'
          ? loop.variations.find(({ variable }) => variable === write.reference)
          : undefined;
      const from = 'record' in statement && write.reference === statement.record ? statement.from : undefined;
      const { references } = namesIn([own?.from, own?.by, from]);
      return inputs.filter(({ reference }) => reference && references.includes(reference));
    }
    if (!('results' in statement)) return inputs;
    if ('isCorresponding' in statement && statement.isCorresponding && !write.reference)
      return inputs.filter(({ item }) => item.name === write.item.name);
    // In ADD A TO B C, B does not feed C.
    return inputs.filter(
      ({ reference }) => !writes.some((other) => other !== write && other.reference === reference),
    );
  }

  private kindOfMove(source: Access, target: Write): Flow['kind'] {
    const isAdrift = ({ reference, item }: Access): boolean =>
      reference?.modification !== undefined &&
      (item.storage === 'unknown' ||
        this.collector.model.constant(reference.modification.from) === undefined);
    if (isAdrift(source) || isAdrift(target)) return 'compute';
    const isDeclared = source.item.storage !== 'unknown' && target.item.storage !== 'unknown';
    return target.isBytewise && isDeclared ? 'copy' : 'convert';
  }

  private followPointers({ assignments }: SetStatement): void {
    const { collector } = this;
    const addressOf = (access: Access): number => collector.ref(collector.areas.operandOf(access), 'address');
    const listsOf = ({ item }: Access): Record<'targets' | 'based', number[]> =>
      this.pointers.get(item) ?? this.pointers.set(item, { targets: [], based: [] }).get(item)!;
    for (const { targets, value } of assignments) {
      for (const target of targets) {
        const [from, to] = [collector.touchOf(value), collector.touchOf(target)];
        if (!from || !to) continue;
        const [isTaken, isBased] = [value?.kind === 'address-of', target.kind === 'address-of'];
        if (isTaken && isBased) this.overlay(addressOf(from), addressOf(to));
        else if (isTaken) listsOf(to).targets.push(addressOf(from));
        else if (isBased) listsOf(from).based.push(addressOf(to));
      }
    }
  }

  private overlay(one: number, other: number): void {
    this.flow(one, other, 'copy');
    this.flow(other, one, 'copy');
  }
}
