import type { Decimal } from './decimal.js';
import type { Encoding } from './encoding.js';

/** What a statement can send: a field, a number or a literal. */
export interface Value {
  /** Whether it compares as a number, and not as characters. */
  isNumber(): boolean;
  toDecimal(): Decimal;
  /** As MOVE sends it to text. A figurative constant fills `length`; other values ignore that. */
  charactersIn(encoding: Encoding, length: number): Uint8Array;
}

/** A plain number must be whole: fractions are given as a Decimal. */
export type Operand = Value | string | number;
