import { unifiedDiff } from '../rewrite/diff.js';
import type { Rewritten } from '../rewrite/finish.js';
import { decode, isAsciiBased } from '../source/encodings.js';
import type { SourceFile } from '../source/source-file.js';
import { type DestinationFlags, diffName, type Product } from './destination.js';

/** Makes only the forms of the result that the flags call for. */
export function productOf(
  file: SourceFile,
  rewritten: Rewritten,
  { print, out, write, check, json }: DestinationFlags,
): Product {
  const { bytes, isChanged, lines, analysis } = rewritten;
  const isPrintable = isAsciiBased(file.encoding) && file.newline.length > 0;
  const wantsDiff = isChanged && !print && (json || (out === undefined && !write && !check));
  const diff = wantsDiff ? unifiedDiff(diffName(file.path), file, rewritten) : Buffer.alloc(0);
  const bodyStart = diff.indexOf('\n@@') + 1;
  const bodyEncoding = isPrintable && file.newline[0] === 0x0a ? analysis.unit.file.encoding : 'utf-8';
  return {
    bytes,
    isChanged,
    diff,
    diffText: diff.subarray(0, bodyStart).toString() + decode(diff.subarray(bodyStart), bodyEncoding),
    text: print ? lines.map(({ text }) => `${text}\n`).join('') : '',
    isPrintable,
    companions: [],
  };
}
