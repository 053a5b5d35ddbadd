import type { Estate } from '../query/estate.js';
import type { Flow, Jump, Port, Ref } from '../stored.js';
import { clip, type Dimension, fold, type Span, spanOf, unfold } from './spans.js';

export interface Item {
  item: number;
  parent: number | null;
  level: number;
  name: string | null;
  offset: number;
  size: number;
  width: number;
  occurs: number | null;
  isGroup: boolean;
  file: number | null;
  line: number;
}

export interface AreaData {
  name: string;
  storage: string;
  size: number;
  layout: number;
  line: number;
}

export interface StatementData {
  paragraph: number;
  verb: string;
  isConditional: boolean;
  text: string;
  file: number;
  line: number;
}

export interface RefData extends Ref {
  id: number;
  outgoing: Flow[];
  incoming: Flow[];
  ports: Port[];
}

export interface ProgramRecord {
  id: number;
  member: number;
  name: string;
  parent: string | null;
  line: number;
}

/** One text that JSON.parse takes apart is several times as fast as a row at a time. */
function load<Row>({ sql }: Estate, table: string, key: string, id: number, columns: string): Row[] {
  const names = columns.split(' ');
  const fields = names.map((name) => name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase()));
  const [text] = sql.column<string>(
    `SELECT json_group_array(json_array(${names.join()})) FROM ${table} WHERE ${key} = ?`,
    id,
  );
  return (JSON.parse(text!) as unknown[][]).map((cells) => {
    const row: Record<string, unknown> = {};
    fields.forEach((field, at) => (row[field] = cells[at]));
    return row as Row;
  });
}

/** The items of a record, with those that redefine it. */
export class Layout {
  private readonly dimensions: Dimension[][] = [];
  private readonly children: Item[][] = [];
  private readonly roots: Item[] = [];

  constructor(readonly items: readonly Item[]) {
    for (const item of items) {
      const outer = item.parent === null || item.level === 66 ? [] : this.dimensions[item.parent]!;
      this.dimensions.push(
        item.occurs ? [...outer, { offset: item.offset, size: item.size, count: item.occurs }] : outer,
      );
      if (item.level !== 88)
        (item.parent === null ? this.roots : (this.children[item.parent] ??= [])).push(item);
    }
  }

  dimensionsOf(item: number): readonly Dimension[] {
    return this.dimensions[item]!;
  }

  spansOf({ item, offset, size }: Item): Span[] {
    return unfold(spanOf(offset, size), this.dimensionsOf(item));
  }

  /** The items that hold any byte of the span, outermost first, each with the bytes of it that are meant. */
  overlapping(span: Span): { item: Item; parts: Span[] }[] {
    const found: { item: Item; parts: Span[] }[] = [];
    const visit = (items: readonly Item[], spans: readonly Span[]): void => {
      for (const item of items) {
        const { offset, size, occurs } = item;
        const parts = spans.flatMap((each) =>
          occurs ? fold(each, [{ offset, size, count: occurs }]) : clip(each, offset, offset + size),
        );
        if (parts.length === 0) continue;
        found.push({ item, parts });
        visit(this.children[item.item] ?? [], parts);
      }
    };
    visit(this.roots, [span]);
    return found;
  }

  /** The named items that are the span, neither more nor less. */
  matching(span: Span): Item[] {
    return this.overlapping(span)
      .filter(
        ({ item, parts }) =>
          item.name !== null && item.size === span.size && parts.every(({ size }) => size === item.size),
      )
      .map(({ item }) => item);
  }

  /** The name of the smallest item that holds all of the span, with the position in it if the span is less. */
  nameOf(span: Span, fallback: string): string {
    let best: { item: Item; parts: Span[] } | undefined;
    for (const each of this.overlapping(span)) {
      const isHolder = each.item.name !== null && each.parts.some(({ size }) => size === span.size);
      if (isHolder && (!best || each.item.size <= best.item.size)) best = each;
    }
    if (!best) return fallback;
    const { item, parts } = best;
    return item.size === span.size
      ? item.name!
      : `${item.name}(${parts[0]!.offset - item.offset + 1}:${span.size})`;
  }
}

/** A program's data flow, read from the index when a query first reaches it. */
export class ProgramData {
  readonly areas: AreaData[];
  readonly refs: RefData[];
  readonly ports: Port[];
  private readonly refsByArea: RefData[][] = [];
  private loaded: {
    statements?: StatementData[];
    paragraphs?: { name: string; file: number; line: number }[];
    jumps?: Jump[];
  } = {};

  constructor(
    private readonly programs: Programs,
    readonly record: ProgramRecord,
  ) {
    this.areas = this.load('areas', 'name storage size layout line');
    this.refs = this.load<Ref>('refs', 'statement role area item offset size is_every setter').map(
      (ref, id) => Object.assign(ref, { id, outgoing: [], incoming: [], ports: [] }),
    );
    for (const ref of this.refs) (this.refsByArea[ref.area] ??= []).push(ref);
    for (const flow of this.load<Flow>('flows', 'source target kind')) {
      this.refs[flow.source]!.outgoing.push(flow);
      this.refs[flow.target]!.incoming.push(flow);
    }
    this.ports = this.load('ports', 'ref kind name slot direction is_exact');
    for (const port of this.ports) this.refs[port.ref]!.ports.push(port);
  }

  get name(): string {
    return this.record.name;
  }

  get statements(): StatementData[] {
    return (this.loaded.statements ??= this.load(
      'statements',
      'paragraph verb is_conditional text file line',
    ));
  }

  get paragraphs(): { name: string; file: number; line: number }[] {
    return (this.loaded.paragraphs ??= this.load('paragraphs', 'name file line'));
  }

  get jumps(): Jump[] {
    return (this.loaded.jumps ??= this.load('jumps', 'statement kind name first last'));
  }

  layoutOf(area: number): Layout {
    return this.programs.layout(this.areas[area]!.layout);
  }

  itemOf({ area, item }: Pick<Ref, 'area' | 'item'>): Item {
    return this.layoutOf(area).items[item]!;
  }

  placeOfItem(area: number, { file, line }: Item): { file: number; line: number } {
    return file === null ? { file: this.record.member, line: this.areas[area]!.line + line } : { file, line };
  }

  /** Its statement's place, or its item's when it is in no statement. */
  placeOf(ref: RefData): { file: number; line: number } {
    const { file, line } =
      ref.statement === null ? this.placeOfItem(ref.area, this.itemOf(ref)) : this.statements[ref.statement]!;
    return { file, line };
  }

  refsIn(area: number): readonly RefData[] {
    return this.refsByArea[area] ?? [];
  }

  /** The bytes of a span that a ref names, counted from the ref's start. */
  within(ref: RefData, span: Span, size: number = ref.size): Span[] {
    const dimensions = ref.isEvery ? this.layoutOf(ref.area).dimensionsOf(ref.item) : [];
    if (dimensions.length === 0 && span.offset >= ref.offset + size) return [];
    const parts = fold(span, size > this.itemOf(ref).size ? [] : dimensions).flatMap((each) =>
      clip(each, ref.offset, ref.offset + size),
    );
    return parts.map((part) => ({ ...part, offset: part.offset - ref.offset }));
  }

  /** The reverse of `within`. */
  place(ref: RefData, part: Span, size: number = ref.size): Span[] {
    const dimensions = ref.isEvery ? this.layoutOf(ref.area).dimensionsOf(ref.item) : [];
    return clip(part, 0, size).flatMap((each) =>
      unfold({ ...each, offset: each.offset + ref.offset }, dimensions),
    );
  }

  private load<Row>(table: string, columns: string): Row[] {
    return load(this.programs.estate, table, 'program', this.record.id, columns);
  }
}

/** Keeps the programs and layouts that one query has read. */
export class Programs {
  private readonly programs = new Map<number, ProgramData>();
  private readonly layouts = new Map<number, Layout>();

  constructor(readonly estate: Estate) {}

  get(id: number): ProgramData {
    let program = this.programs.get(id);
    if (!program) {
      program = new ProgramData(
        this,
        this.estate.sql.get<ProgramRecord>('SELECT * FROM programs WHERE id = ?', id)!,
      );
      this.programs.set(id, program);
    }
    return program;
  }

  named(name: string): ProgramData[] {
    const query =
      "SELECT p.id FROM programs p JOIN files f ON f.id = p.member WHERE p.name = ? AND kind = 'program' ORDER BY f.path, p.id";
    return this.estate.sql.column<number>(query, name).map((id) => this.get(id));
  }

  layout(id: number): Layout {
    let layout = this.layouts.get(id);
    if (!layout) {
      const columns = 'item parent level name offset size width occurs is_group file line';
      this.layouts.set(id, (layout = new Layout(load(this.estate, 'layout_items', 'layout', id, columns))));
    }
    return layout;
  }
}
