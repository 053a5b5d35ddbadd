import { fromHex, toHex } from './bytes.js';
import { Decimal } from './decimal.js';
import type { Encoding } from './encoding.js';
import { FixedPoint } from './format.js';
import { Picture } from './picture.js';

type Usage = 'COMP' | 'COMP-5' | 'COMP-X';

/** Two's complement. COMP keeps to the digits of its picture; the others use every bit. */
export class Binary extends FixedPoint {
  constructor(
    text: string,
    length: number,
    private readonly usage: Usage = 'COMP',
  ) {
    super(Picture.of(text), length, `${text} ${usage}`);
  }

  decode(bytes: Uint8Array, encoding: Encoding): Decimal {
    return new Decimal(this.wrapped(BigInt(`0x${toHex(this.ordered(bytes, encoding))}`)), this.picture.scale);
  }

  encode(value: Decimal, encoding: Encoding): Uint8Array {
    const magnitude = this.usage === 'COMP' ? BigInt(this.digitsOf(value)) : this.magnitudeOf(value);
    const bits = BigInt.asUintN(this.length * 8, this.isNegative(value) ? -magnitude : magnitude);
    return this.ordered(fromHex(bits.toString(16).padStart(this.length * 2, '0')), encoding);
  }

  override holds(value: Decimal): boolean {
    if (this.usage === 'COMP') return super.holds(value);
    const whole = this.isNegative(value) ? -this.magnitudeOf(value) : this.magnitudeOf(value);
    return this.wrapped(whole) === whole;
  }

  private wrapped(bits: bigint): bigint {
    return this.picture.isSigned
      ? BigInt.asIntN(this.length * 8, bits)
      : BigInt.asUintN(this.length * 8, bits);
  }

  /** COMP-5 has the machine's order: the low byte is first, except on a mainframe. */
  private ordered(bytes: Uint8Array, encoding: Encoding): Uint8Array {
    return this.usage === 'COMP-5' && !encoding.isEbcdic ? bytes.slice().reverse() : bytes;
  }
}
