import { sqlStatementsOf } from '../../model/effects/external-effects.js';
import { type DataItem, isGroup } from '../../model/symbols.js';
import { textOf } from '../../syntax/token.js';
import type { ExecSql } from '../../syntax/tree/index.js';
import { readSql } from '../members/sql/statement.js';
import { messages } from '../messages.js';
import type { Collector } from './collector.js';

/** A VARCHAR is a group of a length and a text, both at level 49, and stands for one column. */
const isStructure = (item: DataItem): boolean =>
  isGroup(item) && !item.children.every(({ level }) => level === 49);

/** The tables and columns that a program's SQL uses, and the host variables that meet them. */
export class Sql {
  private readonly cursors = new Map<string, ExecSql>();

  constructor(private readonly collector: Collector) {
    for (const statement of sqlStatementsOf(collector.model))
      if (statement.command === 'DECLARE' && statement.cursor) this.cursors.set(statement.cursor, statement);
  }

  add(statement: ExecSql): void {
    const { collector } = this;
    const { command, cursor } = statement;
    // A cursor reads its tables, and its host variables, when it is opened.
    const source =
      command === 'OPEN' ? this.cursors.get(cursor ?? '') : command === 'DECLARE' ? undefined : statement;
    if (!source) return;
    const facts = readSql(this.textOf(source), {
      cursor: (name) => {
        const declaration = this.cursors.get(name.toUpperCase());
        return declaration && this.textOf(declaration);
      },
      fieldsOf: (variable) => {
        const item = this.itemNamed(variable);
        return item && isStructure(item) ? item.children.flatMap(({ name }) => name ?? []) : undefined;
      },
    });
    for (const { name, access } of facts.tables) collector.use('table', name, access, command, statement);
    for (const { table, column, access } of facts.columns)
      collector.use('column', `${table}.${column}`, access, command, statement);
    for (const { variable, direction, table, column, position, isExact } of facts.bindings) {
      if (direction === 'compare' && command === 'FETCH') continue;
      collector.port(collector.whole(this.itemNamed(variable)), {
        kind: 'column',
        name: `${table}.${column ?? `#${position}`}`,
        // What is compared with a column must be as wide as it, but puts nothing into it.
        slot: direction === 'compare' ? 'COMPARE' : '',
        direction: direction === 'compare' ? 'out' : direction,
        isExact,
      });
    }
    if (facts.fault !== undefined)
      collector.stored.diagnostics.push({
        ...messages.unreadSql(facts.fault),
        ...collector.at(statement),
        column: 1,
      });
    if (!facts.isDynamic && facts.fault === undefined) return;
    const name = facts.isDynamic ? 'dynamic SQL' : 'unread SQL';
    collector.use('table', name, 'refer', command, statement, true);
    for (const { variable, isOutput } of statement.hostVariables)
      collector.port(collector.touchOf(variable), {
        kind: 'unresolved',
        name,
        direction: isOutput ? 'in' : 'out',
      });
  }

  private textOf({ start, end }: ExecSql): string {
    return textOf(this.collector.model.unit.tokens, start + 2, end - 1);
  }

  private itemNamed(variable: string): DataItem | undefined {
    const [name, ...qualifiers] = variable.toUpperCase().split('.').reverse();
    return this.collector.model.item({ name: name!, qualifiers });
  }
}
