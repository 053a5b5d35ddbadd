import type { Condition, Expression, RelationalOperator } from './tree/index.js';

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
