import type { SourceFile } from '../source/source-file.js';

/** A line of the result, without its line end. */
export interface OutputLine {
  text: string;
  /** The line that it was made from. Its bytes are used as they are when `isVerbatim`. */
  origin?: { file: SourceFile; index: number };
  isVerbatim?: boolean;
}
