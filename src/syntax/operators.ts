import type { Binary, Condition, Expression, RelationalOperator } from './tree/index.js';

export const OPPOSITE: Readonly<Record<RelationalOperator, RelationalOperator>> = {
  '=': '<>',
  '<>': '=',
  '<': '>=',
  '>=': '<',
  '>': '<=',
  '<=': '>',
};

export const isValue = (node: Condition): node is Expression =>
  node.kind !== 'relation' &&
  node.kind !== 'class-test' &&
  node.kind !== 'not' &&
  node.kind !== 'and' &&
  node.kind !== 'or';

/** From the loosest binding to the tightest. */
const BIT_OPERATORS = ['B-OR', 'B-XOR', 'B-AND', 'B-SHIFT'];

/** Joins operands from the left. A bit operator becomes a function of its name. */
export function chain(first: Expression, rest: readonly [string, Expression][]): Expression {
  if (rest.length === 0) return first;
  for (const prefix of BIT_OPERATORS) {
    const at = rest.findLastIndex(([operator]) => operator.startsWith(prefix));
    if (at < 0) continue;
    const [name, operand] = rest[at]!;
    const operands = [chain(first, rest.slice(0, at)), chain(operand, rest.slice(at + 1))];
    return { kind: 'function', name, arguments: operands, start: first.start, end: operands[1]!.end };
  }
  let left = first;
  for (const [operator, right] of rest as [Binary['operator'], Expression][])
    left = { kind: 'binary', operator, left, right, start: first.start, end: right.end };
  return left;
}
