import type { ProgramModel } from '../../model/program-model.js';
import { textOf } from '../../syntax/token.js';
import type { Branch, Statement } from '../../syntax/tree/index.js';
import { headOf, locationAt } from '../origin.js';

const CHOSEN: ReadonlySet<Branch['label']> = new Set(['then', 'else', 'when', 'other', 'body']);

/** Which branch of which statement each statement stands in. */
export class Nesting {
  private readonly homes = new Map<Statement, { owner: Statement; branch: Branch }>();
  /** Those that run only when something fails, as under ON SIZE ERROR. */
  private readonly failing = new Set<Statement>();

  constructor(private readonly model: ProgramModel) {
    for (const statement of model.statements) {
      for (const branch of statement.branches) {
        const isFailure = this.failing.has(statement) || (!CHOSEN.has(branch.label) && !branch.isNegated);
        for (const inner of branch.statements) {
          this.homes.set(inner, { owner: statement, branch });
          if (isFailure) this.failing.add(inner);
        }
      }
    }
  }

  /** The paragraphs, by index, that these statements perform only when something fails. */
  failureParagraphs(statements: Iterable<Statement>): Set<number> {
    const [onFailure, ordinary] = [new Set<number>(), new Set<number>()];
    for (const statement of statements) {
      const range =
        statement.kind === 'perform' && statement.range && this.model.procedures.rangeOf(statement.range);
      if (range) (this.failing.has(statement) ? onFailure : ordinary).add(range.first);
    }
    for (const index of ordinary) onFailure.delete(index);
    return onFailure;
  }

  /** Numbered lines, indented under the ELSE, WHEN or phrase of each listed statement that guards them. */
  outline(statements: readonly Statement[]): string[] {
    const { model } = this;
    const listed = new Set(statements);
    const opened = new Set<Branch>();
    return statements.flatMap((statement) => {
      const guards: Branch[] = [];
      for (let home = this.homes.get(statement); home; home = this.homes.get(home.owner))
        if (listed.has(home.owner)) guards.unshift(home.branch);
      const line = (depth: number, text: string): string =>
        `${locationAt(model, statement).line}: ${'    '.repeat(depth)}${text}`;
      const headers = guards.flatMap((branch, depth) => {
        if (opened.has(branch) || branch.start === branch.bodyStart) return [];
        opened.add(branch);
        return [line(depth, `  ${textOf(model.unit.tokens, branch.start, branch.bodyStart)}`)];
      });
      return [...headers, line(guards.length, headOf(model, statement))];
    });
  }
}
