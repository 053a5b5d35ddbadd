import { find } from './bytes.js';
import type { Field } from './field.js';
import { Literal } from './literal.js';
import { NumberField } from './number-field.js';
import type { Operand } from './value.js';

/** STRING. */
export class Joiner {
  private at: number;
  private hasOverflowed: boolean;

  constructor(
    private readonly target: Field,
    private readonly pointer?: NumberField,
  ) {
    this.at = (pointer?.toInt() ?? 1) - 1;
    this.hasOverflowed = this.at < 0 || this.at >= target.byteLength;
  }

  /** DELIMITED BY SIZE. */
  append(source: Operand): this {
    return this.write(this.bytesOf(source));
  }

  appendUntil(source: Operand, delimiter: Operand): this {
    const bytes = this.bytesOf(source);
    return this.write(bytes.subarray(0, find(bytes, this.bytesOf(delimiter))));
  }

  /** False on overflow. */
  finish(): boolean {
    this.pointer?.set(this.at + 1);
    return !this.hasOverflowed;
  }

  private bytesOf(operand: Operand): Uint8Array {
    const { encoding } = this.target.slot;
    // A number is sent as it is stored, with its sign.
    const value = operand instanceof NumberField ? operand.slice(1) : Literal.of(operand);
    return value.charactersIn(encoding, 0);
  }

  private write(bytes: Uint8Array): this {
    if (this.hasOverflowed) return this;
    const kept = bytes.slice(0, this.target.byteLength - this.at);
    this.target.rawBytes.set(kept, this.at);
    this.at += kept.length;
    this.hasOverflowed = kept.length < bytes.length;
    return this;
  }
}
