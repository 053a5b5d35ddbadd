import type { Expression, Reference } from '../syntax/tree/index.js';
import type { Declared } from './symbols.js';

const MOST_STEPS = 50;

/** The value of an expression that the compiler can work out, or undefined. */
export function constantNumber(
  expression: Expression,
  resolve: (reference: Reference) => Declared | undefined,
  depth = 0,
): number | undefined {
  const valueOf = (operand: Expression, step = 0): number | undefined =>
    constantNumber(operand, resolve, depth + step);
  switch (expression.kind) {
    case 'number':
      return Number(expression.value);
    case 'figurative':
      return expression.value === 'zero' ? 0 : undefined;
    case 'reference': {
      const declared = resolve(expression);
      return declared?.kind === 'constant' && depth < MOST_STEPS ? valueOf(declared.value, 1) : undefined;
    }
    case 'length-of': {
      if (expression.of.kind === 'text' && expression.of.prefix === '') return expression.of.value.length;
      const item =
        expression.of.kind === 'reference' && !expression.of.modification
          ? resolve(expression.of)
          : undefined;
      const isKnown =
        item?.kind === 'item' && item.lengthCounters.length === 0 && item.area.storage !== 'unknown';
      return isKnown && item.size > 0 ? item.size : undefined;
    }
    case 'signed': {
      const value = valueOf(expression.operand);
      return value !== undefined && expression.operator === '-' ? -value : value;
    }
    case 'binary': {
      const left = valueOf(expression.left);
      const right = left === undefined ? undefined : valueOf(expression.right);
      if (left === undefined || right === undefined) return undefined;
      const results = {
        '+': left + right,
        '-': left - right,
        '*': left * right,
        '/': left / right,
        '**': left ** right,
      };
      return results[expression.operator];
    }
    default:
      return undefined;
  }
}
