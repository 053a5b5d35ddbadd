// From what a user typed to statements and items, or to an error that offers the nearest candidates.
import { type Assumption, assumedContent } from '../flow/abstract-execution.js';
import { formOf, HIGH_VALUE, isPlainText, literalValue, type Value } from '../flow/values.js';
import { type Access, accessTo, dimensionsOf } from '../model/access.js';
import type { Analysis } from '../model/analyse.js';
import type { Procedure } from '../model/procedures.js';
import type { ProgramModel } from '../model/program-model.js';
import { type Declared, lineageOf } from '../model/symbols.js';
import { type Message, refuse, wholeFile } from '../source/diagnostic.js';
import { nearest } from '../source/nearest.js';
import { lineOf, type Token } from '../syntax/token.js';
import type { Expression, Reference, Statement } from '../syntax/tree/index.js';
import { statementsOf, withNested } from '../syntax/walk.js';
import { messages } from './messages.js';

/** A line of the program, or of the copybook `member`. */
export interface Line {
  line: number;
  member?: string;
}

export interface Request {
  lines?: readonly Line[];
  paragraphs?: readonly string[];
  /** Their values at `lines`; without those, at the program's end. */
  variables?: readonly string[];
  assumptions?: readonly { name: string; value: string }[];
  /** Where to look for names, when a file holds several programs. */
  program?: string;
}

export type Criterion = { model: ProgramModel } & (
  | /** Without variables, all that the statement uses. */
    { kind: 'statement'; statement: Statement; variables: Access[] }
  | { kind: 'procedure'; procedure: Procedure; statements: Statement[] }
  | { kind: 'end'; variables: Access[] }
);

const MOST_CANDIDATES = 4;
const REFERENCE =
  /^([^\s()]+(?:\s+(?:OF|IN)\s+[^\s()]+)*)\s*(?:\(([\d\s,]+)\))?\s*(?:\(\s*(\d+)\s*:\s*(\d*)\s*\))?$/;
const NOWHERE = { start: -1, end: -1 };
const FILLS: Readonly<Record<string, string>> = {
  SPACE: ' ',
  ZERO: '0',
  'LOW-VALUE': '\0',
  'HIGH-VALUE': HIGH_VALUE,
};

const closest = (name: string, names: Iterable<string>): string[] => {
  const all = [...new Set(names)];
  const near = [
    ...nearest(name, all),
    ...all.filter((other) => other.includes(name)),
    ...nearest(name, all, name.length >> 1),
  ];
  return [...new Set(near)].slice(0, MOST_CANDIDATES);
};

export class CriteriaReader {
  private readonly models: ProgramModel[];

  constructor(
    private readonly analysis: Analysis,
    private readonly request: Request,
  ) {
    const name = request.program?.toUpperCase();
    this.models = analysis.models.filter(({ program }) => name === undefined || program.name === name);
    if (this.models.length === 0)
      this.fail(
        messages.noSuchName(
          'program',
          name!,
          analysis.models.map(({ program }) => program.name),
        ),
      );
  }

  private fail(message: Message): never {
    refuse(message, wholeFile(this.analysis.unit.file.path));
  }

  criteria(): Criterion[] {
    const { lines = [], paragraphs = [], variables = [] } = this.request;
    const atLines = lines
      .flatMap((line) => this.statementsOn(line))
      .map(({ model, statement }): Criterion => ({
        kind: 'statement',
        model,
        statement,
        variables: variables.map((text) => this.variable(text, [model]).access),
      }));
    const atEnd = (lines.length > 0 ? [] : variables).map((text): Criterion => {
      const { model, access } = this.variable(text, this.models);
      return { kind: 'end', model, variables: [access] };
    });
    return [...atLines, ...paragraphs.map((name) => this.procedure(name)), ...atEnd];
  }

  assumptions(): (Assumption & { model: ProgramModel })[] {
    return (this.request.assumptions ?? []).map(({ name, value: text }) => {
      const { model, access, declared } = this.variable(name, this.models);
      const reject = (cause: string): never => this.fail(messages.cannotAssume(name, text, cause));
      const { item } = access;
      if (dimensionsOf(item).length > 0 || access.reference?.modification)
        reject('only a whole item outside any table can be assumed');
      if (!access.isExact || !formOf(access))
        reject('only plain text and numbers of a known size can be assumed');
      if (
        declared.kind === 'condition' &&
        (text.toUpperCase() !== 'TRUE' || declared.values.length !== 1 || declared.values[0]!.through)
      )
        reject(
          `only a condition with one value can be assumed, as TRUE; give a value for ${item.name ?? 'its item'}`,
        );
      const written =
        declared.kind === 'condition'
          ? literalValue(declared.values[0]!.from, model)
          : typedValue(text, access);
      const assumption = written === undefined ? undefined : { model, item, value: written };
      if (!assumption && !isPlainText(text)) reject('only ASCII text can be assumed');
      return assumption && assumedContent(assumption, model)
        ? assumption
        : reject(`that does not fit ${item.picture ? `PIC ${item.picture.text}` : `its ${item.size} bytes`}`);
    });
  }

  /** Those that start on the line, or else the innermost that has a word on it. */
  statementsOn({ line, member }: Line): { model: ProgramModel; statement: Statement }[] {
    const { tokens } = this.analysis.unit;
    const wanted = member?.replace(/^.*[/\\]|\.[^.]*$/g, '').toUpperCase();
    const isMain =
      wanted === undefined ||
      wanted === this.analysis.unit.file.path.replace(/^.*[/\\]|\.[^.]*$/g, '').toUpperCase();
    const isInFile = ({ inclusion }: Token): boolean => (isMain ? !inclusion : inclusion?.member === wanted);
    const all = this.analysis.models.flatMap((model) =>
      model.statements.map((statement) => ({ model, statement })),
    );
    const indexes = tokens.flatMap((token, index) =>
      isInFile(token) && lineOf(token) === line ? [index] : [],
    );
    const starting = all.filter(({ statement }) => indexes.includes(statement.start));
    const holder = all.findLast(({ statement }) =>
      indexes.some((index) => statement.start <= index && index < statement.end),
    );
    if (starting.length > 0 || holder) return starting.length > 0 ? starting : [holder!];

    const candidates = all.map(({ statement }) => tokens[statement.start]!).filter(isInFile);
    if (candidates.length === 0 && !isMain) {
      const members = all.flatMap(({ statement }) => tokens[statement.start]!.inclusion?.member ?? []);
      this.fail(messages.noSuchName('copybook of statements', wanted, closest(wanted, members)));
    }
    const around = [
      candidates.findLast((token) => lineOf(token) < line),
      candidates.find((token) => lineOf(token) > line),
    ];
    const nearestLines = around.flatMap((token) => (token ? [`line ${lineOf(token)} (${token.word})`] : []));
    return this.fail(messages.noStatement(isMain ? String(line) : `${line} of ${wanted}`, nearestLines));
  }

  private procedure(text: string): Criterion {
    const [name = '', section] = text
      .trim()
      .toUpperCase()
      .split(/\s+(?:OF|IN)\s+/);
    for (const model of this.models) {
      const { procedures } = model;
      const found = procedures.candidates({ kind: 'procedure-name', name, section, ...NOWHERE });
      if (found.length > 1)
        this.fail(
          messages.ambiguous(
            name,
            found.map((each) => `"${name} OF ${procedures.sectionOf(each).name}"`),
          ),
        );
      const [procedure] = found;
      if (!procedure) continue;
      const paragraphs = procedure.kind === 'section' ? procedure.paragraphs : [procedure];
      return {
        kind: 'procedure',
        model,
        procedure,
        statements: withNested(paragraphs.flatMap(statementsOf)),
      };
    }
    const names = this.models.flatMap(({ procedures }) => [...procedures.names()]);
    return this.fail(messages.noSuchName('paragraph or section', text, closest(name, names)));
  }

  private variable(
    text: string,
    models: readonly ProgramModel[],
  ): { model: ProgramModel; access: Access; declared: Declared } {
    const [, names, subscripts, from, length] =
      REFERENCE.exec(text.trim().toUpperCase()) ?? this.fail(messages.badVariable(text));
    const [name = '', ...qualifiers] = names!.split(/\s+(?:OF|IN)\s+/);
    const number = (value: string): Expression => ({ kind: 'number', value, ...NOWHERE });
    const reference: Reference = {
      kind: 'reference',
      name,
      qualifiers,
      subscripts: (subscripts?.match(/\d+/g) ?? []).map(number),
      modification: from ? { from: number(from), length: length ? number(length) : undefined } : undefined,
      ...NOWHERE,
    };
    for (const model of models) {
      const found = model.candidates(reference);
      if (found.length > 1)
        this.fail(messages.ambiguous(text, found.slice(0, 2 * MOST_CANDIDATES).map(qualifiedName)));
      const [declared] = found;
      if (!declared) continue;
      const item = model.item(reference) ?? this.fail(messages.badVariable(text));
      const dimensions = dimensionsOf(item);
      const indexes = reference.subscripts.map((subscript) => model.constant(subscript as Expression)!);
      const fits =
        (indexes.length === 0 || indexes.length === dimensions.length) &&
        indexes.every((index, depth) => index >= 1 && index <= dimensions[depth]!.table!.maximum) &&
        (!from ||
          (Number(from) >= 1 &&
            Number(length || 1) >= 1 &&
            Number(from) + Number(length || 1) - 1 <= item.size));
      return fits
        ? { model, declared, access: accessTo(item, model, reference) }
        : this.fail(messages.outOfBounds(text));
    }
    // A name that the program uses but a missing copybook declares.
    const user = models.find(
      ({ unit }) =>
        unit.inclusions.some(({ status }) => status === 'missing') &&
        unit.tokens.some(({ word }) => word === name),
    );
    const unknown = user && user.names.find(name).length === 0 ? user.item(reference) : undefined;
    if (unknown) return { model: user!, declared: unknown, access: accessTo(unknown, user!, reference) };
    const sameName = models.flatMap((model) => model.names.find(name)).map(qualifiedName);
    const others = closest(
      name,
      models.flatMap((model) => [...model.names.names()]),
    );
    return this.fail(
      messages.noSuchName(
        'data item',
        text,
        sameName.length > 0 ? sameName.slice(0, MOST_CANDIDATES) : others,
      ),
    );
  }
}

function qualifiedName(declared: Declared): string {
  const outer = declared.kind === 'item' || declared.kind === 'condition' ? declared.parent : undefined;
  const names = [declared, ...(outer ? lineageOf(outer) : [])].flatMap(({ name }) => name ?? []);
  return `"${names.join(' OF ')}"`;
}

/** Quotation marks are optional, except around text that spells a figurative constant. */
function typedValue(text: string, place: Access): Value | undefined {
  const quoted = /^(["'])(.*)\1$/s.exec(text)?.[2];
  const fill = FILLS[text.toUpperCase().replace(/(?<=ZERO)ES$|S$/, '')];
  if (fill !== undefined) return { fill };
  const bare = quoted ?? text;
  if (formOf(place) === 'text') return isPlainText(bare) ? bare : undefined;
  return /^[-+]?(\d+\.?\d*|\.\d+)$/.test(bare) && bare.replace(/\D/g, '').replace(/^0+/, '').length <= 15
    ? Number(bare)
    : undefined;
}

export const statementsIn = (criterion: Criterion): Statement[] =>
  criterion.kind === 'statement'
    ? [criterion.statement]
    : criterion.kind === 'procedure'
      ? criterion.statements
      : [];
