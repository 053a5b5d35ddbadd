import { find, matchesAt } from './bytes.js';
import type { Field } from './field.js';
import { Literal } from './literal.js';
import { NumberField } from './number-field.js';
import type { Operand } from './value.js';
import { Zoned } from './zoned.js';

interface Rule {
  mode: 'characters' | 'all' | 'leading' | 'first' | 'trailing';
  pattern: Uint8Array;
  /** It applies from `start` to just before `end`. */
  start: number;
  end: number;
  act(at: number): void;
}

/** INSPECT. Each rule says what to look for, then where, then what to do with it. */
export class Inspector {
  private readonly bytes: Uint8Array;
  private readonly result: Uint8Array;
  private readonly rules: Rule[] = [];

  constructor(private readonly subject: Field) {
    // A signed number is inspected without its sign.
    const isZoned = subject instanceof NumberField && subject.format instanceof Zoned;
    const bytes = isZoned ? subject.charactersIn(subject.slot.encoding) : subject.rawBytes;
    this.bytes = bytes.slice(0, subject.byteLength);
    this.result = this.bytes.slice();
  }

  characters(): this {
    return this.seek('characters', ' ');
  }

  all(pattern: Operand): this {
    return this.seek('all', pattern);
  }

  leading(pattern: Operand): this {
    return this.seek('leading', pattern);
  }

  first(pattern: Operand): this {
    return this.seek('first', pattern);
  }

  trailing(pattern: Operand): this {
    return this.seek('trailing', pattern);
  }

  before(delimiter: Operand): this {
    this.rule.end = find(this.bytes, this.bytesOf(delimiter));
    return this;
  }

  after(delimiter: Operand): this {
    const pattern = this.bytesOf(delimiter);
    this.rule.start = find(this.bytes, pattern) + pattern.length;
    return this;
  }

  countIn(counter: NumberField): this {
    this.rule.act = () => counter.add(1);
    return this;
  }

  replaceBy(replacement: Operand): this {
    const { length } = this.rule.pattern;
    const bytes = this.bytesOf(replacement, length);
    if (bytes.length !== length)
      throw this.subject.slot.error('INSPECT replaces text by text of another length');
    this.rule.act = (at) => this.result.set(bytes, at);
    return this;
  }

  convert(from: Operand, to: Operand): this {
    const originals = this.bytesOf(from);
    const replacements = this.bytesOf(to, originals.length);
    this.rule.act = (at) => {
      const byte = this.bytes[at]!;
      this.result[at] = replacements[originals.indexOf(byte)] ?? byte;
    };
    return this;
  }

  finish(): void {
    const { bytes, rules, result, subject } = this;
    for (const rule of rules.filter(({ mode }) => mode === 'trailing')) {
      const { length } = rule.pattern;
      let start = rule.end;
      while (start - length >= rule.start && matchesAt(bytes, start - length, rule.pattern)) start -= length;
      rule.start = start;
    }
    for (let at = 0; at < bytes.length;) {
      const rule = rules.find((candidate) => this.applies(candidate, at));
      rule?.act(at);
      at += rule?.pattern.length ?? 1;
      if (rule?.mode === 'leading') rule.start = at;
      if (rule?.mode === 'first') rule.end = 0;
    }
    if (result.every((byte, at) => byte === bytes[at])) return;
    if (subject instanceof NumberField && subject.format.description.startsWith('S')) {
      const scale = subject.get().scale;
      const sign = subject.compareTo(0) < 0 ? '-' : '';
      subject.set(`${sign}${subject.slot.encoding.decode(result)}e${-Math.max(0, scale)}`);
    } else subject.rawBytes.set(result);
  }

  private get rule(): Rule {
    return this.rules.at(-1)!;
  }

  private applies({ mode, pattern, start, end }: Rule, at: number): boolean {
    if (at < start || at + pattern.length > end || (mode === 'leading' && at !== start)) return false;
    return mode === 'characters' || matchesAt(this.bytes, at, pattern);
  }

  private seek(mode: Rule['mode'], pattern: Operand): this {
    this.rules.push({
      mode,
      pattern: this.bytesOf(pattern),
      start: 0,
      end: this.bytes.length,
      act: () => {},
    });
    return this;
  }

  private bytesOf(operand: Operand, length = 0): Uint8Array {
    return Literal.of(operand).charactersIn(this.subject.slot.encoding, length).slice();
  }
}
