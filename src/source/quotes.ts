export interface CodeShape {
  /** The quotation mark of a literal that is still open at the end. */
  openQuote?: string;
  /** Where a floating `*>` comment starts, or the length of the text. */
  commentStart: number;
}

/** Finds what literals hide in one line of code. */
export function shapeOf(code: string): CodeShape {
  let openQuote: string | undefined;
  for (let at = 0; at < code.length; at++) {
    const character = code[at]!;
    if (openQuote) {
      if (character === openQuote) openQuote = undefined;
    } else if (character === '"' || character === "'") openQuote = character;
    else if (character === '*' && code[at + 1] === '>') return { commentStart: at };
  }
  return { openQuote, commentStart: code.length };
}
