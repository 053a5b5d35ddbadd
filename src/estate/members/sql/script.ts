// Reads a script of SQL: DDL in a member, or what a job gives to Db2's sample programs.
import { attempt } from '../attempt.js';
import type { Card } from '../cards.js';
import type { Collector } from '../collector.js';
import type { At, Named, SqlFacts } from '../facts.js';
import { parse } from '../generated/sql.js';
import { messages } from '../messages.js';
import { factsOf, readSql } from './statement.js';
import { Tracer } from './tracer.js';
import type { Qualified, SqlStatement } from './tree.js';

const PIECE =
  /^COPY\b[^;]{0,4000}\bSTDIN\b[^]*?(?:^\\\.|$(?![^]))|--.*|\/\*[^]*?(?:\*\/|$(?![^]))|'[^']*'?|"[^"]*"?|\$\$[^]*?(?:\$\$|$(?![^]))|^\\.*|\bEND\s+(?:IF|WHILE|LOOP|REPEAT|FOR|CASE)\b|\w+|\S/gim;
const ROUTINE = /^CREATE\s+(OR\s+REPLACE\s+)?(PROCEDURE|FUNCTION|TRIGGER)\b/i;
const WITHIN_ROUTINE =
  /\b(?:INSERT\s+INTO|DELETE\s+FROM|MERGE\s+INTO|UPDATE\s+\S+\s+(?:\w+\s+)?SET|SELECT)\b[^;]*/gi;

const tableOf = (names: Qualified): Named => ({ kind: 'table', name: names.at(-1)! });

/** `user` is the job that runs the script, if any. */
export function readScript(cards: readonly Card[], out: Collector, user?: Named): void {
  const text = cards.map((card) => card.text.replace(/^(.{72})[A-Z\d]{0,4}\d{4}\s*$/, '$1')).join('\n');
  let line = 0;
  let counted = 0;
  /** Offsets must be asked for in order. */
  const placeAt = (offset: number): At => {
    for (; counted < offset; counted++) if (text[counted] === '\n') line++;
    return cards[line]!;
  };
  for (const [start, end] of statementRanges(text)) {
    out.facts.statements++;
    const source = text.slice(start, end);
    const { tree, fault } = attempt(parse, source);
    if (tree) define(tree, source, (offset) => placeAt(start + offset), out, user);
    else out.giveUp(messages.notUnderstood('SQL', fault), placeAt(start));
  }
}

function* statementRanges(text: string): Generator<[number, number]> {
  let terminator = ';';
  let start: number | undefined;
  let depth = 0;
  let isRoutine = false;
  for (const { 0: piece, index } of text.matchAll(PIECE)) {
    terminator = /^--#SET\s+TERMINATOR\s+(\S)/i.exec(piece)?.[1] ?? terminator;
    if (/^(--|\/\*|\\|COPY\s)/i.test(piece)) continue;
    if (piece === terminator && (depth <= 0 || terminator !== ';')) {
      if (start !== undefined) yield [start, index];
      start = undefined;
      depth = 0;
    } else if (start === undefined) {
      start = index;
      isRoutine = ROUTINE.test(text.slice(index, index + 80));
    } else if (isRoutine && /^(BEGIN|CASE)$/i.test(piece)) depth++;
    else if (isRoutine && /^END(\s+CASE)?$/i.test(piece)) depth--;
  }
  if (start !== undefined) yield [start, text.length];
}

export function recordSqlUses(
  { tables, columns }: SqlFacts,
  by: Named,
  how: string,
  at: At,
  out: Collector,
): void {
  for (const { name, access } of tables) out.use(by, access, { kind: 'table', name }, how, at);
  for (const { table, column, access } of columns) {
    out.use(by, access, { kind: 'column', name: column }, how, at, { parent: tableOf([table]) });
  }
}

function define(
  statement: SqlStatement,
  source: string,
  placeAt: (offset: number) => At,
  out: Collector,
  user?: Named,
): void {
  const at = placeAt(0);
  switch (statement.kind) {
    case 'table': {
      const table = tableOf(statement.name);
      if (statement.isNew) out.define(table, at, { detail: statement.name.join('.') });
      for (const { column, type, at: offset, references } of statement.elements) {
        if (column)
          out.define({ kind: 'column', name: column }, placeAt(offset!), { parent: table, detail: type });
        if (references) out.use(table, 'refer', tableOf(references), 'REFERENCES', at);
      }
      return recordSqlUses(factsOf(statement), table, 'AS SELECT', at, out);
    }
    case 'view': {
      const view = out.define(tableOf(statement.name), at, { detail: `view ${statement.name.join('.')}` });
      const tracer = new Tracer();
      tracer.query(statement.query).forEach((value, position) => {
        const name = statement.columns?.[position] ?? value.name;
        if (name) out.define({ kind: 'column', name }, at, { parent: view });
        for (const { table, column } of name ? value.columns : []) {
          const by: Named = { kind: 'column', name: `${view.name}.${name}` };
          if (column)
            out.use(by, 'read', { kind: 'column', name: column }, 'VIEW', at, { parent: tableOf([table]) });
        }
      });
      return recordSqlUses(tracer.facts, view, 'VIEW', at, out);
    }
    case 'alias':
      return out.use(
        out.define(tableOf(statement.name), at, { detail: 'alias' }),
        'refer',
        tableOf(statement.base),
        'ALIAS',
        at,
      );
    case 'index': {
      const parent = tableOf(statement.table);
      const index = out.define({ kind: 'index', name: statement.name.at(-1)! }, at, { parent });
      out.use(index, 'refer', parent, 'INDEX', at);
      for (const key of statement.keys) {
        if (key.kind === 'column')
          out.use(index, 'refer', { kind: 'column', name: key.names.at(-1)! }, 'INDEX', at, { parent });
      }
      return;
    }
    case 'routine': {
      const detail = `SQL ${statement.type.toLowerCase()}`;
      const routine = out.define({ kind: 'program', name: statement.name.at(-1)! }, at, { detail });
      const external = /\bEXTERNAL\s+NAME\s+'?(\w+)/i.exec(source)?.[1]?.toUpperCase();
      if (external === routine.name) out.facts.definitions.pop();
      else if (external) out.use(routine, 'call', { kind: 'program', name: external }, 'EXTERNAL NAME', at);
      const subject = statement.type === 'TRIGGER' ? /\bON\s+([\w@#$.]+)/i.exec(source)?.[1] : undefined;
      if (subject) out.use(routine, 'refer', tableOf(subject.toUpperCase().split('.')), 'TRIGGER', at);
      for (const { 0: inner, index } of source.matchAll(WITHIN_ROUTINE)) {
        recordSqlUses(readSql(inner), routine, 'SQL', placeAt(index), out);
      }
      return;
    }
    default:
      if (user) recordSqlUses(factsOf(statement), user, 'SQL', at, out);
  }
}
