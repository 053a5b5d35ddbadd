import { fromHex, toHex } from './bytes.js';
import type { Decimal } from './decimal.js';
import { FixedPoint } from './format.js';
import { Picture } from './picture.js';

/** COMP-3: two digits to a byte, then the sign. COMP-6 has no sign. */
export class Packed extends FixedPoint {
  constructor(
    text: string,
    private readonly hasSignNibble = true,
  ) {
    const picture = Picture.of(text);
    const nibbles = picture.digits + Number(hasSignNibble);
    super(picture, Math.ceil(nibbles / 2), `${text} ${hasSignNibble ? 'COMP-3' : 'COMP-6'}`);
  }

  decode(bytes: Uint8Array): Decimal | undefined {
    const nibbles = toHex(bytes) + (this.hasSignNibble ? '' : 'F');
    const sign = nibbles.slice(-1);
    const isValid = (this.picture.isSigned ? 'ABCDEF' : 'ACEF').includes(sign);
    return isValid ? this.numberOf(nibbles.slice(0, -1), 'BD'.includes(sign)) : undefined;
  }

  encode(value: Decimal): Uint8Array {
    const sign = this.isNegative(value) ? 'D' : this.picture.isSigned ? 'C' : 'F';
    return fromHex((this.digitsOf(value) + (this.hasSignNibble ? sign : '')).padStart(this.length * 2, '0'));
  }
}
