// What an isolation did, as plain data.
import type { Analysis } from '../../model/analyse.js';
import { lineOf } from '../../syntax/token.js';
import { explain, type Explanation } from '../explain.js';
import type { Call } from './business-code.js';
import { parameterNames } from './module-text.js';
import type { Module, Operation } from './module.js';
import type { Plan } from './plan.js';
import { wordsOf } from './transfers.js';

export interface ModuleAccount {
  /** The business program that it serves. */
  program: string;
  name: string;
  copybook: string;
  parameters: string[];
  /** `statement` is null for those that exchange an EXTERNAL record. */
  operations: {
    name: string;
    statement: string | null;
    outcomes: string[];
    sites: { file: string; line: number }[];
  }[];
}

export interface Account {
  summary: { statementsMoved: number; statementsLeft: number; filesMoved: number; operations: number };
  modules: ModuleAccount[];
  moves: Explanation[];
}

export function accountOf(
  { unit }: Analysis,
  plan: Plan,
  modules: readonly Module[],
  moved: readonly Call[],
): Account {
  const sites = new Map<Operation, { file: string; line: number }[]>();
  const patterns = new Map(plan.moving.map(({ step, pattern }) => [step, pattern]));
  const moves = moved.map(({ step, operation }) => {
    const token = unit.tokens[step.site.start]!;
    if (!sites.has(operation)) sites.set(operation, []);
    sites.get(operation)!.push({ file: token.file.path, line: lineOf(token) });
    return explain(unit, {
      what: 'statement',
      span: step.site,
      why: `becomes ${operation.name}`,
      pattern: patterns.get(step),
    });
  });
  return {
    summary: {
      statementsMoved: new Set(moved.map(({ step }) => step.site)).size,
      statementsLeft: new Set(plan.staying.map(({ step }) => step.site)).size,
      filesMoved: modules.flatMap(({ files }) => files).filter(({ control }) => control).length,
      operations: modules.reduce((sum, { operations }) => sum + operations.size, 0),
    },
    modules: modules.map((module) => ({
      program: module.model.program.name,
      name: module.names.program,
      copybook: module.names.copybook,
      parameters: parameterNames(module),
      operations: [...module.operations.values()].map((operation) => ({
        name: operation.name,
        statement: operation.step ? wordsOf(operation.step) : null,
        outcomes: operation.outcomes,
        sites: sites.get(operation) ?? [],
      })),
    })),
    moves,
  };
}
