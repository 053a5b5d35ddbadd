import type { Decimal } from './decimal.js';
import type { Encoding } from './encoding.js';
import { FixedPoint } from './format.js';
import { Picture } from './picture.js';

const widthOf = (symbol: string): number => ('SVP'.includes(symbol) ? 0 : symbol.length);

/** A number laid out for printing. The picture is written with `.` and `$`, whatever is shown for them. */
export class Edited extends FixedPoint {
  constructor(
    text: string,
    private readonly isBlankWhenZero = false,
    private readonly point = '.',
    private readonly currency = '$',
  ) {
    const picture = Picture.of(text);
    const extra = text.includes('$') ? currency.length - 1 : 0;
    const length = picture.symbols.reduce((sum, symbol) => sum + widthOf(symbol), extra);
    super(picture, length, text);
  }

  decode(bytes: Uint8Array, encoding: Encoding): Decimal | undefined {
    const text = encoding.decode(bytes);
    const { symbols, digitPlaces } = this.picture;
    let digits = '';
    let at = text.length;
    for (let index = symbols.length - 1; index >= 0; index--) {
      at -= widthOf(symbols[index]!);
      if (digitPlaces.includes(index)) digits = (/\d/.test(text.charAt(at)) ? text.charAt(at) : '0') + digits;
    }
    const value = this.numberOf(digits, /-|CR|DB/.test(text.replace(this.currency, '')));
    return value && (text.trim() === '' || this.edit(value) === text) ? value : undefined;
  }

  encode(value: Decimal, encoding: Encoding): Uint8Array {
    return encoding.encode(this.edit(value));
  }

  override characters(bytes: Uint8Array): Uint8Array {
    return bytes;
  }

  private edit(value: Decimal): string {
    const { symbols, floating, digitPlaces } = this.picture;
    const digits = this.digitsOf(value);
    const isZero = !/[1-9]/.test(digits);
    const isNegative = !isZero && this.isNegative(value);
    const fill = symbols.includes('*') ? '*' : ' ';
    if (isZero && (this.isBlankWhenZero || !symbols.includes('9'))) {
      const blank = (symbol: string): string =>
        symbol === '.' && fill === '*' ? this.point : fill.repeat(widthOf(symbol));
      return symbols.map(blank).join('').padStart(this.length, fill);
    }

    const shown: string[] = [];
    let zeros: 'ahead' | 'hidden' | 'shown' = 'ahead';
    let next = 0;
    for (const [index, symbol] of symbols.entries()) {
      const digit = digitPlaces[next] === index ? digits.charAt(next++) : undefined;
      if ('9.V'.includes(symbol) || (digit !== undefined && digit !== '0')) {
        if (zeros === 'hidden' && floating) shown[shown.length - 1] = this.insertion(floating, isNegative);
        zeros = 'shown';
      } else if (zeros === 'ahead' && (digit !== undefined || symbol === floating)) zeros = 'hidden';
      if (widthOf(symbol) === 0) continue;
      shown.push(zeros === 'hidden' ? fill : (digit ?? this.insertion(symbol, isNegative)));
    }
    return shown.join('');
  }

  private insertion(symbol: string, isNegative: boolean): string {
    switch (symbol) {
      case '+':
        return isNegative ? '-' : '+';
      case '-':
      case 'CR':
      case 'DB':
        return isNegative ? symbol : ' '.repeat(symbol.length);
      case '$':
        return this.currency;
      case '.':
        return this.point;
      case ',':
        return this.point === ',' ? '.' : ',';
      default:
        return symbol === 'B' ? ' ' : symbol;
    }
  }
}
