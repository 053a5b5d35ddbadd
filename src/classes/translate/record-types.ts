// The classes for records and groups: accessors, factories, JSON members and predicates.
import type { DataItem } from '../../model/symbols.js';
import {
  call,
  create,
  type Expr,
  get,
  give,
  keyOf,
  lambda,
  local,
  type Method,
  operation,
  run,
  type Stmt,
  THIS,
  type,
  type TypeDefinition,
  withLocal,
} from '../code.js';
import { showCode } from '../discover/code-tests.js';
import type { Member, RecordClass } from '../discover/record-class.js';
import type { Occurrence, Subject } from '../discover/subject.js';
import { cited, commentsAbove, entryOf, locationAt, pictureOf } from '../origin.js';
import { choose } from '../structure.js';
import { newField, typeOf } from './fields.js';
import { initialValues } from './moves.js';
import { Predicates } from './predicates.js';
import { type Context, Scope, viewName } from './scope.js';
import { type VariableTable, variableTable, variableTables } from './variable-layout.js';

const MOST_DECLARATIONS = 5;
const ENCODING = { name: 'encoding', type: 'Encoding' };

export function declarationDoc({ item, subject }: Occurrence): string[] {
  const { model } = subject;
  const entry = entryOf(item);
  const clauses = [
    subject.nameOf(item),
    item.children.length === 0 && pictureOf(item),
    item.table && `OCCURS ${item.table.maximum}`,
    item.table?.clause.depending && `DEPENDING ON ${item.table.clause.depending.name}`,
    item.redefines && `REDEFINES ${item.redefines.name ?? 'FILLER'}`,
    item.renames && `RENAMES ${item.renames.first.name}`,
    item.storage !== 'supplied' && `(${cited(locationAt(model, entry))})`,
  ];
  return [
    ...(item.entry && item.storage !== 'supplied' ? commentsAbove(model, entry) : []),
    clauses.filter(Boolean).join(' '),
  ];
}

export class RecordTypes {
  readonly definitions = new Map<RecordClass, TypeDefinition>();
  /** By class: its VALUE clauses, so that a program can tell whether they are its own record's too. */
  readonly valueKeys = new Map<RecordClass, string>();

  constructor(
    classes: readonly RecordClass[],
    private readonly contexts: ReadonlyMap<Subject, Context>,
  ) {
    for (const each of classes) for (const subclass of each.subclasses) each.names.take(viewName(subclass));
    for (const each of classes.flatMap((base) => [base, ...base.subclasses]))
      this.definitions.set(each, this.define(each));
  }

  /** The VALUE clauses of an occurrence, as they would read in a method of its class. */
  valuesOf({ item, subject }: Occurrence, recordClass: RecordClass): Stmt[] {
    return item.table ? [] : initialValues(item, this.scopeOf({ item, subject }, recordClass));
  }

  private scopeOf({ item, subject }: Occurrence, recordClass: RecordClass): Scope {
    return new Scope(this.contexts.get(subject)!, undefined, { item, recordClass });
  }

  private define(recordClass: RecordClass): TypeDefinition {
    const { name, superclass, subclasses, occurrences, members, item } = recordClass;
    const places = [...new Set(occurrences.map((occurrence) => declarationDoc(occurrence).at(-1)!))];
    const more = places.length - MOST_DECLARATIONS;
    const codes = recordClass.codes.map((code) => (code === undefined ? 'any other value' : showCode(code)));
    const doc = [
      ...declarationDoc(recordClass).slice(0, -1),
      ...places.slice(0, MOST_DECLARATIONS),
      ...(more > 0 ? [`and ${more} more`] : []),
      ...(superclass
        ? [`Chosen when ${superclass.typeCode!.member.item.name} is ${codes.join(' or ')}.`]
        : []),
    ];
    const slot = local('slot');
    return {
      kind: 'class',
      name,
      doc,
      extends: superclass?.name ?? 'Group',
      isFinal: subclasses.length === 0,
      fields: [],
      constructs: {
        parameters: [{ name: 'slot', type: 'Slot' }],
        superArguments: superclass ? [slot] : [slot, { kind: 'literal', value: item.size }],
        body: [],
      },
      methods: [
        ...this.factories(recordClass),
        ...members.map((member) => this.accessor(member)),
        ...this.predicates(recordClass),
        ...this.variants(recordClass),
        this.describe(recordClass),
        ...this.usedLength(recordClass),
      ],
    };
  }

  private factories(recordClass: RecordClass): Method[] {
    const base = recordClass.superclass ?? recordClass;
    if (!base.isRecord) return [];
    const { name, codes } = recordClass;
    const values = recordClass === base ? this.valuesOf(base, base) : [];
    if (values.length > 0) this.valueKeys.set(base, keyOf(values));
    const blank = create(
      name,
      call(type('Slot'), 'blank', base.subject.nameOf(base.item), base.item.size, local('encoding')),
    );
    const record = local('record');
    const code = codes.find((each) => each !== undefined);
    const setUp = [
      run(call(record, this.valueKeys.has(base) ? 'reset' : 'initialize')),
      ...(code === undefined ? [] : [run(call(get(record, base.typeCode!.member.name), 'set', code))]),
    ];
    const creator: Method = {
      name: 'create',
      doc: [],
      form: 'static',
      parameters: [ENCODING],
      returns: name,
      body: [withLocal('record', blank, [...setUp, give(record)])],
    };
    if (recordClass !== base) return [creator];

    const reader = (form: string, parameter: string, parameterType: string): Method => ({
      name: `from${form}`,
      doc: base.typeCode ? [`Gives the subclass that ${base.typeCode.member.item.name} calls for.`] : [],
      form: 'static',
      parameters: [{ name: parameter, type: parameterType }, ENCODING],
      returns: name,
      body: [give(call(type('Group'), `read${form}`, blank, local(parameter)))],
    });
    const reset: Method = {
      name: 'reset',
      doc: ['Gives it the values that it is declared with.'],
      parameters: [],
      returns: 'void',
      body: [run(call(THIS, 'initialize')), ...values],
    };
    return [
      creator,
      reader('Bytes', 'bytes', 'bytes'),
      reader('Json', 'json', 'string'),
      ...(values.length > 0 ? [reset] : []),
    ];
  }

  /** A scope in which `this` is the class, in the program that first declared it. */
  private homeScope(recordClass: RecordClass): Scope {
    return this.scopeOf(recordClass.superclass ?? recordClass, recordClass);
  }

  private isOwn({ isSelfDescribing, counter }: VariableTable, { superclass, item }: RecordClass): boolean {
    const { offset, size } = superclass?.item ?? item;
    return isSelfDescribing && offset <= counter!.offset && counter!.offset < offset + size;
  }

  private unusedBefore(item: DataItem, counters: DataItem['lengthCounters'], owner: RecordClass): Expr[] {
    const scope = this.homeScope(owner);
    const tables = variableTables(item, counters, scope.model).filter((table) => this.isOwn(table, owner));
    return tables.map(({ table }) => call(scope.whole(table), 'unusedLength'));
  }

  private accessor(member: Member): Method {
    const { item, subject, owner } = member;
    const offset = operation(
      '-',
      member.offset,
      ...(item.level === 66 ? [] : this.unusedBefore(item, item.offsetCounters, owner)),
    );
    const variable = item.table && variableTable(item, subject.model);
    const counter =
      variable && this.isOwn(variable, owner) ? this.homeScope(owner).place(variable.counter!) : undefined;
    const value = newField(
      item,
      subject.model,
      member.type,
      call(THIS, 'at', item.name ?? 'FILLER', offset),
      counter,
    );
    return {
      name: member.name,
      doc: declarationDoc(member),
      form: 'accessor',
      parameters: [],
      returns: typeOf(item, member.type),
      body: [give(value)],
    };
  }

  private predicates(recordClass: RecordClass): Method[] {
    const predicates = new Predicates(recordClass.names);
    for (const occurrence of (recordClass.superclass ?? recordClass).occurrences) {
      const scope = this.scopeOf(occurrence, recordClass);
      const { memberOf, classOf } = scope.context.catalogue;
      const visit = (item: DataItem): void => {
        if (memberOf.get(item)?.owner === recordClass) predicates.addAll(item, scope);
        if (!classOf.has(item) && !item.table) item.children.forEach(visit);
      };
      occurrence.item.children.forEach(visit);
    }
    return predicates.methods;
  }

  private variants({ typeCode, subclasses, name }: RecordClass): Method[] {
    if (!typeCode) return [];
    const view = (subclass: RecordClass): Stmt[] => [give(call(THIS, viewName(subclass)))];
    const other = subclasses.find(({ codes }) => codes.includes(undefined));
    const arms = subclasses
      .filter((subclass) => subclass !== other)
      .map((subclass) => ({
        test: call(
          get(THIS, typeCode.member.name),
          'is',
          ...subclass.codes.filter((code) => code !== undefined),
        ),
        body: view(subclass),
      }));
    const views = subclasses.map((subclass): Method => ({
      name: viewName(subclass),
      doc: [`The same bytes as ${subclass.subject.nameOf(subclass.item)}, whatever the type code is.`],
      parameters: [],
      returns: subclass.name,
      body: [give(create(subclass.name, get(THIS, 'slot')))],
    }));
    return [
      {
        name: 'specialized',
        doc: [],
        form: 'override',
        parameters: [],
        returns: name,
        body: [...choose(arms), ...(other ? view(other) : [give(THIS)])],
      },
      ...views,
    ];
  }

  private describe({ members, superclass }: RecordClass): Method {
    const list = local('members');
    const replaced = superclass?.typeCode!.body ?? [];
    const body = [
      ...(superclass ? [run(call({ kind: 'super' }, 'describe', list))] : []),
      ...replaced.map(({ name }) => run(call(list, 'remove', name))),
      ...members
        .filter(({ isView }) => !isView)
        .map(({ name }) => run(call(list, 'add', name, lambda([], get(THIS, name))))),
    ];
    return {
      name: 'describe',
      doc: [],
      access: 'protected',
      form: 'override',
      parameters: [{ name: 'members', type: 'Members' }],
      returns: 'void',
      body,
    };
  }

  private usedLength(recordClass: RecordClass): Method[] {
    const { item, subject, superclass } = recordClass;
    const isWhole = !superclass || subject.isUnion(superclass.item);
    const unused = isWhole && !item.table ? this.unusedBefore(item, item.lengthCounters, recordClass) : [];
    if (unused.length === 0 && !(superclass && isWhole && item.size < superclass.item.size)) return [];
    return [
      {
        name: 'usedLength',
        doc: [],
        access: 'protected',
        form: 'override',
        parameters: [],
        returns: 'int',
        body: [give(operation('-', item.size, ...unused))],
      },
    ];
  }
}
