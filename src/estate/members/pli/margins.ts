import { type Card, cardsOf } from '../cards.js';
import type { MemberText } from '../facts.js';

const PROCESS = /^[*%]PROCESS\b/i;
const RIGHT_MARGIN = 72;
const CARD_WIDTH = 80;

/** The lines between their margins: those that *PROCESS gives, or 2 and 72 where the text looks like cards. */
export function withinMargins(member: MemberText): Card[] {
  const cards = cardsOf(member);
  const options = cards.filter(({ text }) => PROCESS.test(text)).map(({ text }) => text);
  const lines = cards.map((card) => ({ ...card, text: PROCESS.test(card.text) ? '' : card.text.trimEnd() }));
  const [, left, right] = /\bMAR(?:GINS)?\s*\(\s*(\d+)\s*,\s*(\d+)/i.exec(options.join(' ')) ?? [];

  const long = lines.filter(({ text }) => text.length > RIGHT_MARGIN);
  const numbered = long.filter(({ text }) => text.length <= CARD_WIDTH + 2 && /[\w ]{4}\d{4}$/.test(text));
  const hasSequence = numbered.length * 2 >= long.length;
  // Column 1 holds a printer's control character only if no line has anything else there.
  const hasControl = lines.every(({ text }) => /^([\s01+-]|\/\*|$)/.test(text));
  return lines.map((card) => {
    const { text } = card;
    if (left) return { ...card, text: text.slice(Number(left) - 1, Number(right)) };
    const isNumbered = hasSequence || /^.{72}\d{8}$/.test(text);
    const body = isNumbered ? text.slice(0, RIGHT_MARGIN) : text;
    return { file: card.file, line: card.line, text: hasControl ? body.replace(/^[01+-]/, ' ') : body };
  });
}
