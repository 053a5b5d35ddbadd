import type { Encoding } from './encoding.js';
import type { Operand, Value } from './value.js';

export const RoundingMode = {
  DOWN: 'DOWN',
  UP: 'UP',
  FLOOR: 'FLOOR',
  CEILING: 'CEILING',
  HALF_UP: 'HALF_UP',
  HALF_DOWN: 'HALF_DOWN',
  HALF_EVEN: 'HALF_EVEN',
} as const;
export type RoundingMode = keyof typeof RoundingMode;

/** How many more decimal places a quotient has than its operands call for. */
const QUOTIENT_PLACES = 38;
const LARGEST_EXPONENT = 9999;

const tenTo = (exponent: number): bigint => 10n ** BigInt(exponent);

/** An exact decimal number. A division by zero gives one that is not defined, which is a size error. */
export class Decimal implements Value {
  private static readonly UNDEFINED = new Decimal(0n, 0, false);

  /** The value is `unscaled` times ten to the minus `scale`. */
  constructor(
    readonly unscaled: bigint,
    readonly scale: number,
    readonly isDefined = true,
  ) {}

  static of(value: Operand): Decimal {
    if (typeof value === 'object') return value.toDecimal();
    if (typeof value === 'number' && !Number.isSafeInteger(value))
      throw new RangeError(`${value} is not exact: give it as a string`);
    const match = /^([+-]?)(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?\d{1,4}))?$/i.exec(String(value));
    if (!match) throw new RangeError(`"${value}" is not a number`);
    const [, sign = '', whole = '', fraction = '', exponent = '0'] = match;
    return new Decimal(BigInt(sign + whole + fraction), fraction.length - Number(exponent));
  }

  /** The shortest decimal that stands for a binary float. */
  static approximating(value: number): Decimal {
    return Number.isFinite(value) ? Decimal.of(String(value)) : Decimal.UNDEFINED;
  }

  plus(operand: Operand): Decimal {
    return this.with(operand, (other) => {
      const scale = Math.max(this.scale, other.scale);
      return new Decimal(this.rounded(scale).unscaled + other.rounded(scale).unscaled, scale);
    });
  }

  minus(operand: Operand): Decimal {
    return this.plus(Decimal.of(operand).negated());
  }

  times(operand: Operand): Decimal {
    return this.with(
      operand,
      (other) => new Decimal(this.unscaled * other.unscaled, this.scale + other.scale),
    );
  }

  dividedBy(operand: Operand): Decimal {
    return this.with(operand, (other) => {
      if (other.unscaled === 0n) return Decimal.UNDEFINED;
      const shift = QUOTIENT_PLACES + Math.max(0, other.scale - this.scale);
      return new Decimal((this.unscaled * tenTo(shift)) / other.unscaled, this.scale - other.scale + shift);
    });
  }

  /** Exact for a whole exponent, and good to 15 digits for any other. */
  toPower(operand: Operand): Decimal {
    return this.with(operand, (other) => {
      const exponent = other.toNumber();
      if (this.unscaled === 0n && exponent <= 0) return Decimal.UNDEFINED;
      if (!Number.isInteger(exponent) || Math.abs(exponent) > LARGEST_EXPONENT)
        return Decimal.approximating(Number((this.toNumber() ** exponent).toPrecision(15)));
      const count = Math.abs(exponent);
      const power = new Decimal(this.unscaled ** BigInt(count), this.scale * count);
      return exponent < 0 ? Decimal.of(1).dividedBy(power) : power;
    });
  }

  negated(): Decimal {
    return new Decimal(-this.unscaled, this.scale, this.isDefined);
  }

  /** With exactly `scale` decimal places. */
  rounded(scale: number, mode: RoundingMode = 'DOWN'): Decimal {
    if (scale >= this.scale)
      return new Decimal(this.unscaled * tenTo(scale - this.scale), scale, this.isDefined);
    const unit = tenTo(this.scale - scale);
    const kept = this.unscaled / unit;
    const sign = this.unscaled < 0n ? -1n : 1n;
    const twiceLost = (this.unscaled % unit) * sign * 2n;
    const goesOutward = {
      DOWN: false,
      UP: true,
      FLOOR: sign < 0n,
      CEILING: sign > 0n,
      HALF_UP: twiceLost >= unit,
      HALF_DOWN: twiceLost > unit,
      HALF_EVEN: twiceLost > unit || (twiceLost === unit && kept % 2n !== 0n),
    }[mode];
    return new Decimal(twiceLost > 0n && goesOutward ? kept + sign : kept, scale, this.isDefined);
  }

  compareTo(operand: Operand): number {
    const { unscaled } = this.minus(operand).defined();
    return Number(unscaled > 0n) - Number(unscaled < 0n);
  }

  /** Whether it equals any of them. */
  is(...operands: Operand[]): boolean {
    return operands.some((operand) => this.compareTo(operand) === 0);
  }

  /** Itself, unless it comes from a division by zero or the like. */
  defined(): Decimal {
    if (!this.isDefined) throw new RangeError('division by zero, or another result that is not defined');
    return this;
  }

  isNumber(): boolean {
    return true;
  }

  toDecimal(): Decimal {
    return this;
  }

  charactersIn(encoding: Encoding): Uint8Array {
    return encoding.encode(this.toString().replace(/\D/g, ''));
  }

  toInt(): number {
    return this.rounded(0).toNumber();
  }

  /** The nearest binary float. Not for money. */
  toNumber(): number {
    return Number(this.toString());
  }

  toString(): string {
    const { unscaled, scale } = this.defined().rounded(Math.max(0, this.scale));
    const digits = (unscaled < 0n ? -unscaled : unscaled).toString().padStart(scale + 1, '0');
    const point = digits.length - scale;
    return `${unscaled < 0n ? '-' : ''}${digits.slice(0, point)}${scale > 0 ? '.' : ''}${digits.slice(point)}`;
  }

  toJSON(): string {
    return this.toString();
  }

  private with(operand: Operand, combine: (other: Decimal) => Decimal): Decimal {
    const other = Decimal.of(operand);
    return this.isDefined && other.isDefined ? combine(other) : Decimal.UNDEFINED;
  }
}
