import { AREA_A_COLUMN, AREA_B_COLUMN } from '../source/columns.js';
import type { SourceFile } from '../source/source-file.js';

export const COMMENT_PARAGRAPHS: ReadonlySet<string> = new Set([
  'AUTHOR',
  'INSTALLATION',
  'DATE-WRITTEN',
  'DATE-COMPILED',
  'DATE-MODIFIED',
  'SECURITY',
  'REMARKS',
]);

const NEXT_DIVISION = /^\s*(ENVIRONMENT|DATA|PROCEDURE|ID|IDENTIFICATION)\s+DIVISION\s*(\.|USING|$)/i;
const NEXT_PARAGRAPH = new RegExp(
  `^\\s*((${[...COMMENT_PARAGRAPHS].join('|')}|PROGRAM-ID)\\s*\\.|END\\s+PROGRAM\\s|COPY\\s|REPLACE\\s+(==|OFF)|[\\w-]+\\s+SECTION\\s*\\.|(ENVIRONMENT|DATA|PROCEDURE)\\s*$)`,
  'i',
);

/** The index of the last line of the free text that starts on line `first`. */
export function endOfCommentEntry({ lines, text }: SourceFile, first: number): number {
  for (let index = first + 1; index < lines.length; index++) {
    const { kind, format, codeStart, codeEnd } = lines[index]!;
    if (kind === 'directive') return index - 1;
    if (kind !== 'code') continue;
    const code = text.slice(codeStart, codeEnd);
    const startsInAreaA = format === 'free' || code.search(/\S/) < AREA_B_COLUMN - AREA_A_COLUMN;
    if (NEXT_DIVISION.test(code) || (startsInAreaA && NEXT_PARAGRAPH.test(code))) return index - 1;
  }
  return lines.length - 1;
}
