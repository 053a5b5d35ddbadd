import { resolve } from 'node:path';
import { designClasses } from '../../classes/design.js';
import type { HierarchyModel } from '../../classes/model.js';
import { CobolLister, type CobolListings } from '../../report/listing/cobol.js';
import { type Role, rolesOf } from '../../report/listing/roles.js';
import { messages } from '../../report/messages.js';
import type { RankedShare } from '../../report/site/overview.js';
import { type Diagnostic, hasErrors, type Message, wholeFile } from '../../source/diagnostic.js';
import { Matcher, type Rules } from '../../split/rules/rules.js';
import { type Outline, outlinesOf } from '../../split/suggest/routines.js';
import { surveyIo } from '../../split/suggest/share.js';
import type { Analysis } from '../../model/analyse.js';
import { analyseMember, type Tree } from '../estate/index-tasks.js';
import { diagnosticsOf } from '../reader.js';
import type { Task } from '../tasks.js';

export interface ListingRequest {
  tree: Tree;
  /** The index's number for each path. */
  numbers: Map<string, number>;
  ioRoutines: Set<string>;
  rules?: Rules;
}

export interface Listed extends Partial<CobolListings> {
  shares: RankedShare[];
  diagnostics: Diagnostic[];
}

/** A part that cannot be made is left out with a warning; the rest of the report is still worth having. */
function attempt<Result>(
  path: string,
  diagnostics: Diagnostic[],
  message: (cause: string) => Message,
  work: () => Result,
): Result | undefined {
  try {
    return work();
  } catch (fault) {
    const [cause] = diagnosticsOf(fault, path);
    diagnostics.push({ ...message(cause!.message), ...wholeFile(path) });
    return undefined;
  }
}

/** An unresolved name spoils only the statements that use it. */
const isUnderstood = ({ unit, diagnostics }: Analysis): boolean =>
  !unit.isFragment && !hasErrors(diagnostics.filter(({ code }) => !code.endsWith('-name')));

export const outlineMember: Task<Tree, Outline[]> = (path, tree, reader) =>
  attempt(path, [], messages.noSource, () => outlinesOf(analyseMember(path, tree, reader))) ?? [];

export const listMember: Task<ListingRequest, Listed> = (
  path,
  { tree, numbers, ioRoutines, rules },
  reader,
) => {
  const diagnostics: Diagnostic[] = [];
  const listed = attempt(path, diagnostics, messages.noSource, () => {
    const analysis = analyseMember(path, tree, reader);
    const { unit, models, options } = analysis;
    const programs = unit.isFragment ? [] : models;
    const shares = programs.map((model) => {
      const { business, io, share } = surveyIo(model, (name) => ioRoutines.has(name), options.noReturn);
      return { program: model.program.name, business, io, share };
    });
    const mark = (): Role[] => (rules && programs.length > 0 ? rolesOf(analysis, new Matcher(rules)) : []);
    const roles = attempt(path, diagnostics, messages.noRoles, mark) ?? [];
    return { shares, ...new CobolLister(analysis, (file) => numbers.get(resolve(file))).list(roles) };
  });
  return { shares: [], ...listed, diagnostics };
};

export interface ClassesRequest {
  tree: Tree;
  /** The programs that are studied together, by the first of them. */
  groups: Map<string, string[]>;
}

export const proposeClasses: Task<ClassesRequest, { model?: HierarchyModel; diagnostics: Diagnostic[] }> = (
  path,
  { tree, groups },
  reader,
) => {
  const diagnostics: Diagnostic[] = [];
  const analyses = groups
    .get(path)!
    .flatMap((each) => attempt(each, [], messages.noSource, () => analyseMember(each, tree, reader)) ?? []);
  const model = attempt(
    path,
    diagnostics,
    messages.noClasses,
    () => designClasses(analyses.filter(isUnderstood)).model,
  );
  return { model, diagnostics };
};
