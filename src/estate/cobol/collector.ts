import type { Access as Touch } from '../../model/access.js';
import { accessTo, dimensionsOf } from '../../model/access.js';
import { CallTargets, type ProgramNames } from '../../model/call-targets.js';
import type { ProgramModel } from '../../model/program-model.js';
import { type DataItem, extentOf } from '../../model/symbols.js';
import { lineOf, textOf } from '../../syntax/token.js';
import type { Expression, Span, Statement } from '../../syntax/tree/index.js';
import type { Access, At } from '../members/facts.js';
import type { Jump, Kind, Operand, Port, Program, Role, Stored } from '../stored.js';
import { Areas } from './areas.js';

/** Gathers the facts of one COBOL program, a statement at a time. */
export class Collector {
  readonly areas: Areas;
  /** The statement being read. */
  statement: number | null = null;
  private readonly targets: CallTargets;
  private readonly refsHere = new Map<string, number>();

  constructor(
    readonly model: ProgramModel,
    readonly program: Program,
    readonly stored: Stored,
  ) {
    this.areas = new Areas(model, program.line);
    this.targets = new CallTargets(model);
    program.areas = this.areas.areas;
  }

  at({ start }: Pick<Span, 'start'>): At {
    const token = this.model.unit.tokens[start];
    return token ? { file: token.file.path, line: lineOf(token) } : { file: this.program.file, line: 1 };
  }

  begin(statement: number | null): void {
    this.statement = statement;
    this.refsHere.clear();
  }

  /** One statement has one ref for the same bytes in the same role. */
  ref(operand: Operand, role: Role, setter: number | null = null): number {
    const { area, item, offset, size, isEvery } = operand;
    const key = `${area} ${item} ${offset} ${size} ${isEvery} ${role}`;
    let ref = this.refsHere.get(key);
    if (ref === undefined) {
      ref =
        this.program.refs.push({
          area,
          item,
          offset,
          size,
          isEvery,
          statement: this.statement,
          role,
          setter,
        }) - 1;
      this.refsHere.set(key, ref);
    }
    return ref;
  }

  touchOf(value: Expression | undefined): Touch | undefined {
    const reference = value?.kind === 'address-of' ? value.of : value;
    if (reference?.kind !== 'reference') return undefined;
    const item = this.model.item(reference);
    return item && accessTo(item, this.model, reference);
  }

  whole(item: DataItem | undefined): Touch | undefined {
    return item && accessTo(item, this.model);
  }

  port(touch: Touch | undefined, port: Pick<Port, 'kind' | 'name' | 'direction'> & Partial<Port>): void {
    if (!touch) return;
    const role = this.statement === null ? 'share' : port.direction === 'in' ? 'write' : 'read';
    const ref = this.ref(this.areas.operandOf(touch), role);
    this.program.ports.push({ ref, slot: '', isExact: true, ...port });
  }

  jump(kind: Jump['kind'], name = '', range?: { first: number; last: number }): void {
    this.program.jumps.push({ statement: this.statement!, kind, name, first: null, last: null, ...range });
  }

  use(kind: Kind, name: string, access: Access, how: string, place: Span, isUnresolved = false): void {
    const by = { kind: 'program', name: this.program.name } as const;
    this.stored.uses.push({ by, kind, name, access, how, isUnresolved, ...this.at(place) });
  }

  /** Records a use of each thing that the operand may name, and returns their names and, if some are unknown, its own. */
  useNamed(kind: Kind, operand: Expression, access: Access, how: string, user: Statement): Named {
    const { names, isComplete } = this.valuesOf(operand, user);
    for (const name of names) this.use(kind, name, access, how, user);
    if (isComplete && names.length > 0) return { names };
    const unresolved =
      operand.kind === 'reference'
        ? operand.name
        : textOf(this.model.unit.tokens, operand.start, operand.end);
    this.use(kind, unresolved, access, how, user, true);
    return { names, unresolved };
  }

  valuesOf(operand: Expression, user: Statement): ProgramNames {
    const found = this.targets.of(operand, user);
    const item = operand.kind === 'reference' && !found.isComplete ? this.model.item(operand) : undefined;
    if (!item) return found;
    return { names: [...new Set([...found.names, ...this.tabulatedValues(item)])], isComplete: false };
  }

  /** A menu's table of names is usually filled by the VALUE clauses of what it redefines. */
  private tabulatedValues(item: DataItem): string[] {
    const table = dimensionsOf(item).at(-1);
    if (!table) return [];
    return this.model.items.flatMap(({ area, offset, size, value }) =>
      area === item.area &&
      value?.kind === 'text' &&
      size === item.size &&
      offset >= item.offset &&
      offset < table.offset + extentOf(table) &&
      (offset - item.offset) % table.size === 0
        ? value.value.trim().toUpperCase() || []
        : [],
    );
  }
}

export interface Named {
  names: string[];
  /** The variable, when it may hold a name that the source does not show. */
  unresolved?: string;
}
