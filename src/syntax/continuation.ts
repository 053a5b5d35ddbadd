import { RIGHT_MARGIN } from '../source/columns.js';
import type { Line } from '../source/lines.js';
import { shapeOf } from '../source/quotes.js';
import type { SourceFile } from '../source/source-file.js';

/** A line and its continuation lines as one text. */
export interface JoinedLine {
  text: string;
  /** The index of the last line taken. */
  lastLine: number;
  /** The offset in the file of a character of `text`. */
  offsetOf(index: number): number;
}

export function continuationAfter(lines: readonly Line[], index: number): number | undefined {
  for (let next = index + 1; next < lines.length; next++) {
    const { kind } = lines[next]!;
    if (kind === 'continuation') return next;
    if (kind !== 'comment' && kind !== 'blank' && kind !== 'ignored') break;
  }
  return undefined;
}

export function joinContinued(file: SourceFile, first: number): JoinedLine {
  const parts: { index: number; from: number; to: number }[] = [];
  let text = '';
  let lastLine = first;
  let openQuote: string | undefined;
  let endedOnQuote = false;
  let endedOnQuoteAtMargin: string | undefined;

  for (let index: number | undefined = first; index !== undefined;) {
    const line: Line = file.lines[index]!;
    let from = line.codeStart;
    if (index !== first) {
      while (from < line.codeEnd && file.text.charCodeAt(from) <= 32) from++;
      const opening = file.text[from];
      // A doubled quotation mark may be cut in two by the margin.
      const resumesPair = opening === endedOnQuoteAtMargin && file.text[from + 1] === opening;
      if (opening === openQuote || resumesPair) from++;
      else if (!openQuote && endedOnQuote && /["']/.test(opening ?? '')) text += ' ';
    }
    const resumed = openQuote ?? '';
    const shape = shapeOf(resumed + file.text.slice(from, line.codeEnd));
    let code = file.text.slice(from, from + shape.commentStart - resumed.length);
    const room = RIGHT_MARGIN - file.ruler.width(file.text.slice(line.start, line.codeEnd));
    openQuote = shape.openQuote;
    endedOnQuoteAtMargin = !openQuote && room <= 0 ? /["']$/.exec(code)?.[0] : undefined;
    lastLine = index;
    index = continuationAfter(file.lines, index);
    if (!openQuote) code = code.trimEnd();
    if (code !== '') endedOnQuote = /["']$/.test(code);
    parts.push({ index: text.length, from, to: from + code.length });
    text += openQuote && line.format === 'fixed' ? code + ' '.repeat(Math.max(0, room)) : code;
  }

  let current = 0;
  const offsetOf = (index: number): number => {
    while (parts[current]!.index > index) current--;
    while (current + 1 < parts.length && parts[current + 1]!.index <= index) current++;
    const part = parts[current]!;
    return Math.min(part.from + index - part.index, Math.max(part.from, part.to - 1));
  };
  return { text, lastLine, offsetOf };
}
