import { Decimal, type RoundingMode } from './decimal.js';
import type { Encoding } from './encoding.js';
import type { Picture } from './picture.js';

/** How a number is stored. */
export interface Format {
  /** Formats with the same description store a value as the same bytes. */
  readonly description: string;
  readonly length: number;
  /** Undefined when the bytes are not a number. */
  decode(bytes: Uint8Array, encoding: Encoding): Decimal | undefined;
  /** Drops the digits that do not fit, at either end, as MOVE does. */
  encode(value: Decimal, encoding: Encoding): Uint8Array;
  round(value: Decimal, mode: RoundingMode): Decimal;
  /** Whether no leading digit would be lost. */
  holds(value: Decimal): boolean;
  /** What a MOVE to text sends. */
  characters(bytes: Uint8Array, encoding: Encoding): Uint8Array | undefined;
}

/** A format with a fixed count of digits. */
export abstract class FixedPoint implements Format {
  constructor(
    protected readonly picture: Picture,
    readonly length: number,
    readonly description: string,
  ) {}

  abstract decode(bytes: Uint8Array, encoding: Encoding): Decimal | undefined;
  abstract encode(value: Decimal, encoding: Encoding): Uint8Array;

  round(value: Decimal, mode: RoundingMode): Decimal {
    return value.rounded(this.picture.scale, mode);
  }

  holds(value: Decimal): boolean {
    return this.magnitudeOf(value) < 10n ** BigInt(this.picture.digits);
  }

  characters(bytes: Uint8Array, encoding: Encoding): Uint8Array | undefined {
    const value = this.decode(bytes, encoding);
    return value && encoding.encode(this.digitsOf(value) + this.assumedZeros());
  }

  protected assumedZeros(): string {
    return '0'.repeat(Math.max(0, -this.picture.scale));
  }

  protected magnitudeOf(value: Decimal): bigint {
    const { unscaled } = value.rounded(this.picture.scale);
    return unscaled < 0n ? -unscaled : unscaled;
  }

  protected digitsOf(value: Decimal): string {
    const { digits } = this.picture;
    return this.magnitudeOf(value).toString().padStart(digits, '0').slice(-digits);
  }

  protected isNegative(value: Decimal): boolean {
    return this.picture.isSigned && value.unscaled < 0n;
  }

  protected numberOf(digits: string, isNegative: boolean): Decimal | undefined {
    if (!/^\d+$/.test(digits)) return undefined;
    return new Decimal(isNegative ? -BigInt(digits) : BigInt(digits), this.picture.scale);
  }
}
