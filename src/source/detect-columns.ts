import { COLUMN_RULES, type ColumnRule, INDICATOR_COLUMN, RIGHT_MARGIN, Ruler } from './columns.js';
import { CARD_WIDTH } from './text-file.js';

export interface ColumnGuess {
  rule: ColumnRule;
  /** A continued literal whose padding depends on a rule that no margin shows. Counts from 0. */
  doubtfulLine?: number;
}

/** Unicode source may have been laid out by characters, by display width or by bytes; its margins tell which. */
export function detectColumns(lines: readonly string[]): ColumnGuess {
  const tagEnds = new Set<number>([CARD_WIDTH]);
  const wide: number[] = [];
  lines.forEach((line, index) => {
    if (/[^\0-\x7f]/.test(line)) wide.push(index);
    else if (/^.{71} \S/.test(line)) tagEnds.add(line.trimEnd().length);
  });
  const isContinued = (index: number): boolean => lines[index + 1]?.[INDICATOR_COLUMN] === '-';
  const votes = COLUMN_RULES.map((rule) => {
    const ruler = new Ruler('utf-8', rule);
    return wide.filter((index) => {
      const line = lines[index]!;
      const width = ruler.width(line.trimEnd());
      if (isContinued(index)) return width === RIGHT_MARGIN || tagEnds.has(width);
      const margin = ruler.indexAt(line, RIGHT_MARGIN);
      return tagEnds.has(width) && /^[ .][\w.-]*\w\s*$/.test(line.slice(margin - 1));
    }).length;
  });
  const most = Math.max(...votes);
  return {
    rule: COLUMN_RULES[votes.indexOf(most)]!,
    doubtfulLine: most > 0 ? undefined : wide.find(isContinued),
  };
}
