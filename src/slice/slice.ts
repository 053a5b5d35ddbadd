import { passesAliases, visibilityIn } from '../flow/calls.js';
import { allReads } from '../flow/footprints.js';
import { Flows } from '../flow/program-flow.js';
import { accessTo, overlaps, type Region } from '../model/access.js';
import type { Analysis } from '../model/analyse.js';
import { isNumeric } from '../model/corresponding.js';
import { isDeclarativeSql } from '../model/effects/external-effects.js';
import { effectsOf } from '../model/effects/table.js';
import type { ProgramModel } from '../model/program-model.js';
import type { Revision } from '../rewrite/revisions.js';
import { type Diagnostic, type Message, refuse, wholeFile } from '../source/diagnostic.js';
import { placeOf } from '../syntax/token.js';
import type { Call, Span, Statement } from '../syntax/tree/index.js';
import { BackwardSlice } from './backward.js';
import { companionsIn } from './companions.js';
import { CriteriaReader, type Criterion, type Request } from './criteria.js';
import { ForwardSlice } from './forward.js';
import { messages } from './messages.js';
import type { Reason } from './reasons.js';
import { type Scope, scopeOf } from './scope.js';

export interface SliceOptions {
  /** `live` keeps all that can run, and takes no criterion. */
  mode?: 'backward' | 'forward' | 'live';
  /** Programs in other files, whose source says what a CALL of them does. */
  callees?: readonly ProgramModel[];
  /** The file's first program runs once, though it could be called. */
  isMain?: boolean;
}

/** What a slice holds of one program. */
export interface ProgramSlice {
  scope: Scope;
  statements: ReadonlySet<Statement>;
  /** For statements that lose operands. */
  revisions: ReadonlyMap<Statement, Revision>;
  reasonFor(statement: Statement): Reason | undefined;
}

/** A slice as data. `cut` makes a program of it. */
export interface Slice {
  analysis: Analysis;
  mode: NonNullable<SliceOptions['mode']>;
  criteria: Criterion[];
  /** A program of the file that is not here has no part in the slice. */
  programs: Map<ProgramModel, ProgramSlice>;
  diagnostics: Diagnostic[];
}

/** Throws a Refusal for a wrong criterion, and for a program that cannot be sliced safely. */
export function slice(analysis: Analysis, request: Request, options: SliceOptions = {}): Slice {
  const { models, unit } = analysis;
  const { mode = 'backward', callees = [], isMain } = options;
  for (const model of models) requireKnownFlow(model);
  const reader = new CriteriaReader(analysis, request);
  const criteria = reader.criteria();
  const assumptions = reader.assumptions();
  const flows = new Flows([...models, ...callees], {
    noReturn: analysis.options.noReturn,
    mains: isMain ? models.slice(0, 1) : [],
  });
  const pinned = new Set(
    criteria.flatMap((criterion) => (criterion.kind === 'statement' ? [criterion.statement] : [])),
  );
  const scopes = new Map(
    models.map((model) => [
      model,
      scopeOf(
        flows.of(model),
        assumptions.filter((each) => each.model === model),
        pinned,
      ),
    ]),
  );
  const programs =
    mode === 'live'
      ? new Map([...scopes].map(([model, scope]) => [model, liveCode(scope)]))
      : (mode === 'forward' ? forward : backward)(scopes, criteria);

  const diagnostics: Diagnostic[] = [];
  const say = (message: Message, at?: Span): void =>
    void diagnostics.push({
      ...message,
      ...(at ? placeOf(unit.tokens[at.start]!) : wholeFile(unit.file.path)),
    });
  if (assumptions.length > 0 && [...scopes.values()].every(({ graph }) => !graph.options.pruned?.size))
    say(messages.idleAssumption());
  for (const criterion of criteria) {
    const { graph } = scopes.get(criterion.model)!;
    const [first] = statementsIn(criterion);
    if (first && statementsIn(criterion).every((each) => graph.nodesOf(each).length === 0))
      say(messages.neverRuns(), first);
    if (
      criterion.kind === 'end' &&
      mode === 'backward' &&
      !graph.main.exits.has('stop') &&
      !graph.main.exits.has('leave')
    )
      say(messages.neverEnds());
  }
  const { graph } = scopes.get(models[0]!)!;
  if (mode === 'backward' && graph.options.isCalledAgain && graph.main.exits.has('leave'))
    say(messages.calledAgain(models[0]!.program.name));
  return { analysis, mode, criteria, programs, diagnostics };
}

export const statementsIn = (criterion: Criterion): Statement[] =>
  criterion.kind === 'statement'
    ? [criterion.statement]
    : criterion.kind === 'procedure'
      ? criterion.statements
      : [];

function requireKnownFlow({ statements, procedures, unit }: ProgramModel): void {
  const missing = statements.find(
    (statement) => statement.kind === 'opaque' && statement.cause === 'missing',
  );
  if (missing) refuse(messages.missingText(), placeOf(unit.tokens[missing.start]!));
  const debugging =
    unit.hasDebuggingMode && procedures.sections.find(({ use }) => use?.purpose === 'debugging');
  if (debugging) refuse(messages.debugging(), placeOf(unit.tokens[debugging.start]!));
}

function liveCode(scope: Scope): ProgramSlice {
  const { flow, graph, settled } = scope;
  const statements = new Set(
    flow.model.statements.filter(
      (each) =>
        (graph.nodesOf(each).length > 0 && !settled.has(each)) ||
        (each.kind === 'exec-sql' && isDeclarativeSql(each)),
    ),
  );
  const companions = companionsIn(flow.model, graph);
  for (const statement of statements)
    for (const other of companions.get(statement) ?? []) statements.add(other);
  const holdsLive = (statement: Statement): boolean =>
    statement.branches.some((branch) => branch.statements.some((each) => statements.has(each)));
  for (const statement of flow.model.statements.toReversed())
    if (!settled.has(statement) && holdsLive(statement)) statements.add(statement);
  return {
    scope,
    statements,
    revisions: new Map(),
    reasonFor: (each) => (statements.has(each) ? { kind: 'reachable', of: undefined } : undefined),
  };
}

type Scopes = ReadonlyMap<ProgramModel, Scope>;

const regionsOf = (criterion: Criterion, { flow }: Scope): Region[] =>
  criterion.kind === 'procedure'
    ? []
    : criterion.variables.flatMap((access) => flow.footprints.locationsOf(access));

/** Makes each program's slice when it is first asked for. */
function lazily<Part>(
  scopes: Scopes,
  criteria: readonly Criterion[],
  make: (scope: Scope, regions: Region[]) => Part,
): { parts: Map<ProgramModel, Part>; partFor: (model: ProgramModel) => Part } {
  const parts = new Map<ProgramModel, Part>();
  const partFor = (model: ProgramModel): Part => {
    const scope = scopes.get(model)!;
    if (!parts.has(model))
      parts.set(
        model,
        make(
          scope,
          criteria.flatMap((each) => (each.model === model ? regionsOf(each, scope) : [])),
        ),
      );
    return parts.get(model)!;
  };
  return { parts, partFor };
}

/** The CALLs that can run and may reach a program of the file. */
function callsWithin(scopes: Scopes): { caller: ProgramModel; call: Call; callee: ProgramModel }[] {
  return [...scopes].flatMap(([caller, { flow, graph }]) =>
    caller.statements.flatMap((call) =>
      call.kind === 'call' && graph.nodesOf(call).length > 0
        ? flow
            .calleesOf(call)
            .known.flatMap(({ model: callee }) => (scopes.has(callee) ? [{ caller, call, callee }] : []))
        : [],
    ),
  );
}

function forward(scopes: Scopes, criteria: readonly Criterion[]): Map<ProgramModel, ProgramSlice> {
  const { parts, partFor } = lazily(scopes, criteria, (scope, regions) => new ForwardSlice(scope, regions));
  const origins = new Map<ProgramModel, Statement | undefined>();
  for (const criterion of criteria) {
    const part = partFor(criterion.model);
    const regions = regionsOf(criterion, part.scope);
    origins.set(criterion.model, statementsIn(criterion)[0]);
    if (criterion.kind === 'end') part.startWith(regions);
    for (const statement of statementsIn(criterion))
      part.startAt(statement, regions.length > 0 ? regions : undefined, { kind: 'criterion' });
  }
  const calls = callsWithin(scopes);
  for (const [model, of] of origins) {
    for (const { caller, call } of calls.filter(({ callee }) => callee === model)) {
      partFor(caller).startAt(call, undefined, { kind: 'runs', of });
      if (!origins.has(caller)) origins.set(caller, call);
    }
  }
  for (const part of parts.values()) part.complete();
  return new Map(
    [...parts].map(([model, part]) => [
      model,
      {
        scope: part.scope,
        statements: new Set(part.kept.keys()),
        revisions: new Map(),
        reasonFor: (each) => part.reasonFor(each),
      },
    ]),
  );
}

function backward(scopes: Scopes, criteria: readonly Criterion[]): Map<ProgramModel, ProgramSlice> {
  const { parts, partFor } = lazily(scopes, criteria, (scope, regions) => new BackwardSlice(scope, regions));
  const origins = new Map<ProgramModel, Statement | undefined>();
  for (const criterion of criteria) {
    seed(criterion, partFor(criterion.model));
    origins.set(criterion.model, statementsIn(criterion)[0]);
  }
  // A criterion in a called program needs every CALL that leads to it.
  const calls = callsWithin(scopes);
  for (const [model, of] of origins) {
    for (const { caller, call } of calls.filter(({ callee }) => callee === model)) {
      partFor(caller).keep(call, { kind: 'runs', of });
      partFor(caller).runAlways(call);
      if (!origins.has(caller)) origins.set(caller, call);
    }
    // The file's first program, and one that holds another, must still end properly.
    for (let outer = model.parent; outer; outer = outer.parent) partFor(outer);
  }
  partFor([...scopes.keys()][0]!);

  const served = new Set<ProgramModel>();
  for (let waiting = calls, isGrowing = true; isGrowing;) {
    for (const part of parts.values()) completeWithReturnCode(part);
    const made = waiting.filter(({ caller, call }) => parts.get(caller)?.kept.has(call));
    for (const { caller, call, callee } of made) {
      if (served.size < served.add(callee).size) serveCallers(partFor(callee));
      if (passesAliases(call, caller)) keepWhole(partFor(callee), call);
      for (let outer = callee.parent; outer; outer = outer.parent) partFor(outer);
    }
    waiting = waiting.filter(({ caller, call }) => !parts.get(caller)?.kept.has(call));
    isGrowing = made.length > 0;
  }
  return new Map(
    [...parts].map(([model, part]) => [
      model,
      {
        scope: part.scope,
        statements: new Set(part.kept.keys()),
        revisions: new Map([...part.trimmed].map(([statement, { revision }]) => [statement, revision])),
        reasonFor: (each) => part.reasonFor(each),
      },
    ]),
  );
}

function seed(criterion: Criterion, part: BackwardSlice): void {
  const { flow, graph, settled } = part.scope;
  const regions = regionsOf(criterion, part.scope);
  if (criterion.kind === 'end') for (const halt of ['stop', 'leave'] as const) part.wantAtEnd(halt, regions);
  const statements = statementsIn(criterion).filter(
    (each) => criterion.kind === 'statement' || (graph.nodesOf(each).length > 0 && !settled.has(each)),
  );
  for (const statement of statements) {
    const footprints = graph.nodesOf(statement).map(flow.footprintOf);
    const isAboutOthers =
      regions.length > 0 &&
      !footprints.some(({ writes }) =>
        writes.some((write) => regions.some((region) => overlaps(write, region))),
      );
    const vital = isAboutOthers ? vitalReads(statement, criterion.model) : undefined;
    if (vital)
      part.keepUnfed(
        statement,
        { kind: 'criterion' },
        vital.flatMap((read) => flow.footprints.locationsOf(read)),
      );
    else part.keep(statement, { kind: 'criterion' });
    const copied = isAboutOthers ? [] : footprints.flatMap(({ writes }) => allReads({ reads: [], writes }));
    part.wantBefore(statement, [...regions, ...copied]);
  }
  for (const statement of statements) part.runAlways(statement);
  if (criterion.kind !== 'procedure') return;

  // What a paragraph performs is part of what it does.
  const performed = new Map(
    statements.flatMap((of) =>
      graph.nodesOf(of).flatMap(({ callee }) => (callee ? [[callee, of] as const] : [])),
    ),
  );
  for (const [routine, of] of performed) {
    for (const node of routine.nodes) {
      const statement = node.step?.statement;
      if (!statement || settled.has(statement)) continue;
      part.keep(statement, { kind: 'run-by', of });
      part.wantBefore(statement, allReads({ reads: [], writes: flow.footprintOf(node).writes }));
      if (node.callee && !performed.has(node.callee)) performed.set(node.callee, statement);
    }
  }
}

/** What a statement needs merely to run without failing. Undefined when that is all that it reads. */
function vitalReads(
  statement: Statement,
  model: ProgramModel,
): ReturnType<typeof effectsOf>['reads'] | undefined {
  const { reads, writes } = effectsOf(statement, model);
  const isSimple = ['display', 'exhibit', 'move', 'add', 'subtract', 'multiply', 'compute'].includes(
    statement.kind,
  );
  if (
    !isSimple ||
    statement.branches.length > 0 ||
    writes.some(({ isCertain, isExact }) => isExact && !isCertain)
  )
    return undefined;
  // A number that was never set may not be a valid one.
  return reads.filter(
    ({ role, item, area }) =>
      role === 'locator' ||
      area.storage === 'LINKAGE' ||
      (writes.length > 0 && isNumeric(item) && !item.value),
  );
}

/** Makes a called program give its callers all that it gave them before. */
function serveCallers(part: BackwardSlice): void {
  const { flow } = part.scope;
  const { model } = flow;
  const returning = model.program.procedure?.returning;
  const results = [model.register('RETURN-CODE'), returning && model.item(returning)].flatMap((item) =>
    item ? [accessTo(item, model)] : [],
  );
  part.wantAtEnd('leave', [...part.regions.filter(visibilityIn(flow)), ...results], true);
}

function keepWhole(part: BackwardSlice, of: Statement): void {
  const { flow, graph, settled } = part.scope;
  for (const node of graph.nodes) {
    const statement = node.step?.statement;
    if (statement && !settled.has(statement)) part.keep(statement, { kind: 'run-by', of });
    if (statement) part.wantBefore(statement, allReads({ reads: [], writes: flow.footprintOf(node).writes }));
  }
}

/** A slice that may set RETURN-CODE also keeps what clears it, or it would seem to fail where the program did not. */
function completeWithReturnCode(part: BackwardSlice): void {
  const { flow, graph } = part.scope;
  const { model } = flow;
  const code = model.register('RETURN-CODE');
  const setters = graph.nodes.flatMap((node) =>
    flow.footprintOf(node).writes.some(({ item }) => code && item === code)
      ? (node.step!.statement ?? [])
      : [],
  );
  const clears = (statement: Statement): boolean =>
    statement.kind === 'initialize' || (statement.kind === 'move' && model.constant(statement.source) === 0);
  part.complete();
  const of = setters.find((setter) => part.kept.has(setter) && !clears(setter));
  for (const statement of of ? setters.filter(clears) : []) {
    part.keep(statement, { kind: 'companion', of });
    part.runAlways(statement);
  }
  if (of) part.complete();
}
