import { CODE_PAGE_037 } from './code-page.js';

/** The characters of bytes and of pairs of bytes. */
class CharacterSet {
  private tables: { characters: Map<number, string>; codes: Map<string, number> } | undefined;

  constructor(private readonly entries: () => [code: number, character: string][]) {}

  get characters(): Map<number, string> {
    return this.built().characters;
  }

  get codes(): Map<string, number> {
    return this.built().codes;
  }

  private built(): NonNullable<CharacterSet['tables']> {
    if (this.tables) return this.tables;
    const entries = this.entries();
    // Of two codes for one character, the first is written.
    const codes = new Map(entries.map(([code, character]) => [character, code] as const).reverse());
    return (this.tables = { characters: new Map(entries), codes });
  }
}

const range = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, index) => first + index);

const sameAsUnicode = (last: number): [number, string][] =>
  range(0, last).map((code) => [code, String.fromCharCode(code)]);

function shiftJis(): [number, string][] {
  const decoder = new TextDecoder('shift_jis');
  // Rows ED and EE repeat characters that Windows writes from FA on, so they come last.
  const leads = [...range(0x81, 0x9f), ...range(0xe0, 0xec), ...range(0xf0, 0xfc), 0xed, 0xee];
  const pairs = leads.flatMap((lead) =>
    range(0x40, 0xfc).map((trail): [number, string] => [
      (lead << 8) | trail,
      decoder.decode(Uint8Array.of(lead, trail)),
    ]),
  );
  const kana = range(0xa1, 0xdf).map((code): [number, string] => [code, String.fromCharCode(code + 0xfec0)]);
  return [
    ...sameAsUnicode(0x7f),
    ...kana,
    ...pairs.filter(([, text]) => text.length === 1 && text !== '\ufffd'),
  ];
}

/** How a machine stores characters, signs, native binary and floating point. */
export class Encoding {
  /** ISO 8859-1, with the signs of GnuCOBOL and Micro Focus: -1 ends in `q`. */
  static readonly ASCII = new Encoding('ASCII', new CharacterSet(() => sameAsUnicode(0xff)), false);
  /** Windows code page 932. */
  static readonly SHIFT_JIS = new Encoding('Shift_JIS', new CharacterSet(shiftJis), false);
  /** Code page 037. */
  static readonly EBCDIC = Encoding.ebcdic(CODE_PAGE_037);

  readonly isEbcdic: boolean;
  readonly space: number;
  readonly zero: number;

  private constructor(
    readonly name: string,
    private readonly set: CharacterSet,
    readonly writesIbmSigns: boolean,
  ) {
    this.isEbcdic = name === 'EBCDIC';
    this.space = this.isEbcdic ? 0x40 : 0x20;
    this.zero = this.isEbcdic ? 0xf0 : 0x30;
  }

  /** Another EBCDIC code page, from its 256 characters. */
  static ebcdic(characters: string): Encoding {
    return new Encoding('EBCDIC', new CharacterSet(() => [...[...characters].entries()]), true);
  }

  /** Writes signs as text converted from a mainframe has them: -1 ends in `J`. Both kinds are always read. */
  withIbmSigns(): Encoding {
    return new Encoding(this.name, this.set, true);
  }

  hasCharactersOf(other: Encoding): boolean {
    return this.set === other.set;
  }

  /** Bytes that are no character become U+FFFD. */
  decode(bytes: Uint8Array): string {
    const { characters } = this.set;
    let text = '';
    for (let at = 0; at < bytes.length; at++) {
      const single = characters.get(bytes[at]!);
      const pair =
        single === undefined ? characters.get((bytes[at]! << 8) | (bytes[at + 1] ?? 0)) : undefined;
      text += single ?? pair ?? '\ufffd';
      if (pair) at++;
    }
    return text;
  }

  encode(text: string): Uint8Array {
    const bytes: number[] = [];
    for (const character of text) {
      const code = this.set.codes.get(character);
      if (code === undefined) throw new RangeError(`${this.name} has no character "${character}"`);
      if (code > 0xff) bytes.push(code >> 8);
      bytes.push(code & 0xff);
    }
    return Uint8Array.from(bytes);
  }
}
