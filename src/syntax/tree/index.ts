export type * from './data.js';
export type * from './operands.js';
export type * from './program.js';
export type * from './statements.js';
