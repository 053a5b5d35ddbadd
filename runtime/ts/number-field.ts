import { Decimal, type RoundingMode } from './decimal.js';
import { Edited } from './edited.js';
import type { Encoding } from './encoding.js';
import { Field, type Json } from './field.js';
import type { Format } from './format.js';
import { Literal } from './literal.js';
import type { Slot } from './slot.js';
import type { Operand, Value } from './value.js';
import { Zoned } from './zoned.js';

/** A numeric or numeric-edited item. */
export class NumberField extends Field {
  constructor(
    slot: Slot,
    readonly format: Format,
  ) {
    super(slot, format.length);
  }

  get(): Decimal {
    const value = this.decoded();
    if (!value) throw this.invalid(`a number of the form ${this.format.description}`);
    return value;
  }

  /** Drops the digits that do not fit, at either end. */
  override set(operand: Operand): void {
    const value = Literal.of(operand);
    if (this.takesBytesOf(value)) this.put(value instanceof Field ? value.rawBytes : this.received(value));
    else if (this.format instanceof Zoned && this.format.isPlain && isText(value)) this.setDigits(value);
    else {
      // A result that is cut to zero loses its sign; a field that is moved keeps it.
      const number = this.numberIn(value);
      const kept = value instanceof Decimal ? this.format.round(number, 'DOWN') : number;
      this.put(this.format.encode(kept, this.slot.encoding));
    }
  }

  setRounded(operand: Operand, mode: RoundingMode = 'HALF_UP'): void {
    this.set(this.format.round(Decimal.of(operand), mode));
  }

  /** False on a size error, which leaves the field as it was. */
  trySet(operand: Operand): boolean {
    const value = Decimal.of(operand);
    const fits = value.isDefined && this.format.holds(value);
    if (fits) this.set(value);
    return fits;
  }

  trySetRounded(operand: Operand, mode: RoundingMode = 'HALF_UP'): boolean {
    return this.trySet(this.format.round(Decimal.of(operand), mode));
  }

  add(operand: Operand): void {
    this.set(this.plus(operand));
  }

  subtract(operand: Operand): void {
    this.set(this.minus(operand));
  }

  plus(operand: Operand): Decimal {
    return this.get().plus(operand);
  }

  minus(operand: Operand): Decimal {
    return this.get().minus(operand);
  }

  times(operand: Operand): Decimal {
    return this.get().times(operand);
  }

  dividedBy(operand: Operand): Decimal {
    return this.get().dividedBy(operand);
  }

  toPower(operand: Operand): Decimal {
    return this.get().toPower(operand);
  }

  negated(): Decimal {
    return this.get().negated();
  }

  toInt(): number {
    return this.get().toInt();
  }

  override initialize(): void {
    this.set(0);
  }

  override isNumber(): boolean {
    return !(this.format instanceof Edited);
  }

  override isNumeric(): boolean {
    const isUnsigned = this.format instanceof Zoned && !this.format.description.startsWith('S');
    return isUnsigned || !this.isNumber() ? super.isNumeric() : this.decoded() !== undefined;
  }

  override toDecimal(): Decimal {
    return this.get();
  }

  override charactersIn(encoding: Encoding): Uint8Array {
    const own = this.slot.encoding;
    const characters = this.format.characters(this.rawBytes, own) ?? this.get().charactersIn(own);
    return encoding.hasCharactersOf(own) ? characters : encoding.encode(own.decode(characters));
  }

  /** As DISPLAY shows it: the characters if it is stored as such, and otherwise the number. */
  override toString(): string {
    return this.format instanceof Zoned || !this.isNumber() ? super.toString() : this.get().toString();
  }

  /** A string, since readers of JSON turn numbers into binary floats. */
  toJSON(): Json {
    return this.get().toString();
  }

  assignJson(json: Json): void {
    if (typeof json === 'object') throw this.slot.error(`${JSON.stringify(json)} is not a number`);
    const value = this.numberIn(Literal.of(String(json)));
    if (this.decoded()?.is(value)) return;
    const bytes = this.format.encode(value, this.slot.encoding);
    const losesSign = value.unscaled < 0n && this.format.decode(bytes, this.slot.encoding)!.unscaled >= 0n;
    if (losesSign || !this.format.holds(value) || !this.format.round(value, 'DOWN').is(value))
      throw this.slot.error(`${json} does not fit ${this.format.description}`);
    this.put(bytes);
  }

  private decoded(): Decimal | undefined {
    return this.format.decode(this.rawBytes, this.slot.encoding);
  }

  private takesBytesOf(value: Value): boolean {
    if (value instanceof Literal)
      return typeof value.unit !== 'string' || (value.isRepeated && /\D/.test(value.unit));
    if (!(value instanceof NumberField)) return value instanceof Field && value.isGroup();
    const isAlike =
      value.format.description === this.format.description && value.byteLength === this.byteLength;
    return isAlike && this.isNumber() && value.slot.encoding === this.slot.encoding;
  }

  /** Text that is no number is kept, so that the program can go on to test it with NUMERIC. */
  private setDigits(text: Value): void {
    const { zero, space } = this.slot.encoding;
    const source = this.received(text).slice();
    for (let at = 0; source[at] === space; at++) source[at] = zero;
    this.put(this.rawBytes.map((_, at) => source[source.length - this.byteLength + at] ?? zero));
  }

  private numberIn(value: Value): Decimal {
    try {
      const isFill = value instanceof Literal && value.isRepeated;
      return Decimal.of(isFill ? String(value).repeat(this.byteLength * 2) : value).defined();
    } catch (fault) {
      throw fault instanceof RangeError ? this.slot.error(fault.message) : fault;
    }
  }
}

const isText = (value: Value): boolean => value instanceof Field && !(value instanceof NumberField);
