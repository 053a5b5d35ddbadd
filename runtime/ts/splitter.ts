import { matchesAt } from './bytes.js';
import { type Field, TextField } from './field.js';
import { Literal } from './literal.js';
import { NumberField } from './number-field.js';
import type { Operand } from './value.js';

/** UNSTRING. */
export class Splitter {
  private readonly bytes: Uint8Array;
  private readonly delimiters: { pattern: Uint8Array; isAll: boolean }[] = [];
  private readonly startsOutside: boolean;
  private at: number;
  private filled = 0;

  constructor(
    private readonly source: Field,
    private readonly pointer?: NumberField,
  ) {
    this.bytes = source.rawBytes.slice();
    this.at = (pointer?.toInt() ?? 1) - 1;
    this.startsOutside = this.at < 0 || this.at >= this.bytes.length;
  }

  by(delimiter: Operand): this {
    return this.delimit(delimiter, false);
  }

  byAll(delimiter: Operand): this {
    return this.delimit(delimiter, true);
  }

  into(target: Field, delimiterTarget: Field | null = null, count: NumberField | null = null): this {
    const { bytes, delimiters, at: start } = this;
    if (this.startsOutside || start >= bytes.length) return this;
    const width = target instanceof NumberField && target.format.description.endsWith('SEPARATE') ? -1 : 0;
    let end = delimiters.length === 0 ? Math.min(bytes.length, start + target.byteLength + width) : start;
    const delimiterAt = (at: number): (typeof delimiters)[number] | undefined =>
      delimiters.find(({ pattern }) => matchesAt(bytes, at, pattern));
    while (delimiters.length > 0 && end < bytes.length && !delimiterAt(end)) end++;
    const { pattern = new Uint8Array(), isAll = false } = delimiterAt(end) ?? {};
    this.at = end + pattern.length;
    while (isAll && matchesAt(bytes, this.at, pattern)) this.at += pattern.length;

    const { encoding } = this.source.slot;
    target.set(TextField.of(bytes.subarray(start, end), encoding));
    delimiterTarget?.set(TextField.of(pattern, encoding));
    count?.set(end - start);
    this.filled++;
    return this;
  }

  /** Adds the count of the fields filled so far. */
  tallying(counter: NumberField): this {
    counter.add(this.filled);
    return this;
  }

  /** False on overflow. */
  finish(): boolean {
    this.pointer?.set(this.at + 1);
    return !this.startsOutside && this.at >= this.bytes.length;
  }

  private delimit(delimiter: Operand, isAll: boolean): this {
    this.delimiters.push({
      pattern: Literal.of(delimiter).charactersIn(this.source.slot.encoding, 0),
      isAll,
    });
    return this;
  }
}
