import { fromHex, toHex } from './bytes.js';
import { Decimal } from './decimal.js';
import type { Encoding } from './encoding.js';
import type { Format } from './format.js';

/** COMP-1 (4 bytes) and COMP-2 (8): IBM's hexadecimal form in EBCDIC data, and little-endian IEEE in any other. */
export class Floating implements Format {
  readonly description: string;

  constructor(readonly length: 4 | 8) {
    this.description = length === 4 ? 'COMP-1' : 'COMP-2';
  }

  /** The shortest decimal that is stored as the same number. */
  decode(bytes: Uint8Array, encoding: Encoding): Decimal | undefined {
    const number = this.read(bytes, encoding);
    if (!Number.isFinite(number)) return undefined;
    for (let digits = 1; digits < 17; digits++) {
      const short = Number(number.toPrecision(digits));
      if (this.read(this.write(short, encoding), encoding) === number) return Decimal.approximating(short);
    }
    return Decimal.approximating(number);
  }

  encode(value: Decimal, encoding: Encoding): Uint8Array {
    return this.write(value.toNumber(), encoding);
  }

  round(value: Decimal): Decimal {
    return value;
  }

  holds(value: Decimal): boolean {
    return Number.isFinite(this.length === 4 ? Math.fround(value.toNumber()) : value.toNumber());
  }

  characters(bytes: Uint8Array, encoding: Encoding): Uint8Array | undefined {
    return this.decode(bytes, encoding)?.charactersIn(encoding);
  }

  private read(bytes: Uint8Array, encoding: Encoding): number {
    if (encoding.isEbcdic) {
      const fraction = Number(BigInt(`0x${toHex(bytes.subarray(1))}`)) / 256 ** (this.length - 1);
      return (bytes[0]! & 0x80 ? -fraction : fraction) * 16 ** ((bytes[0]! & 0x7f) - 64);
    }
    const view = new DataView(bytes.buffer, bytes.byteOffset);
    return this.length === 4 ? view.getFloat32(0, true) : view.getFloat64(0, true);
  }

  private write(number: number, encoding: Encoding): Uint8Array {
    const bytes = new Uint8Array(this.length);
    if (!encoding.isEbcdic) {
      new DataView(bytes.buffer)[this.length === 4 ? 'setFloat32' : 'setFloat64'](0, number, true);
      return bytes;
    }
    const one = 256 ** (this.length - 1);
    const fractionAt = (exponent: number): number => Math.round((Math.abs(number) / 16 ** exponent) * one);
    let exponent = -64;
    while (exponent < 63 && fractionAt(exponent) >= one) exponent++;
    const fraction = fractionAt(exponent) < one ? BigInt(fractionAt(exponent)) : BigInt(one) - 1n;
    if (fraction === 0n) return bytes;
    bytes[0] = (number < 0 ? 0x80 : 0) | (exponent + 64);
    bytes.set(fromHex(fraction.toString(16).padStart(this.length * 2 - 2, '0')), 1);
    return bytes;
  }
}
