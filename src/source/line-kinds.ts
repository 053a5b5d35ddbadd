import type { Format } from './detect-format.js';

/** `ignored` lines are for the compiler's listing or options and hold no program text. */
export type LineKind = 'code' | 'continuation' | 'debugging' | 'comment' | 'blank' | 'directive' | 'ignored';

const OPTIONS = /^(\d{6})?\s*(CBL|PROCESS)(\s|$)/i;
const LISTING_CONTROL = /^\s*(EJECT|SKIP[123]|TITLE\s+("[^"]*"|'[^']*'))\s*\.?\s*$/i;
const DIRECTIVE = /^\s*(>>|\$\s*(SET|IF|ELSE|END|DISPLAY)\b|\+\+INCLUDE\s)/i;
const LIBRARIAN_INCLUDE = /^-INC\s/i;

export const isOptionsLine = (line: string): boolean => OPTIONS.test(line);
export const isListingControl = (code: string): boolean => LISTING_CONTROL.test(code);
export const isDirective = (code: string): boolean => DIRECTIVE.test(code) || LIBRARIAN_INCLUDE.test(code);

/** Lines that may start in any column, whatever the format. */
export const isControlLine = (line: string): boolean => isOptionsLine(line) || isDirective(line);

/** The format that a directive switches to. */
export function formatSetBy(directive: string): Format | undefined {
  const match =
    /^\s*>>\s*SOURCE(?:\s+FORMAT)?(?:\s+IS)?\s+(FIXED|FREE|VARIABLE)/i.exec(directive) ??
    /SET\s.*SOURCE-?FORMAT\s*[("']+\s*(FIXED|FREE|VARIABLE)/i.exec(directive);
  return match?.[1]?.toLowerCase() as Format | undefined;
}
