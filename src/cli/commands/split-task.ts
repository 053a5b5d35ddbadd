import { requireRewritable } from '../../rewrite/rewritable.js';
import type { Diagnostic } from '../../source/diagnostic.js';
import type { Explanation, Interface, Summary } from '../../split/explain.js';
import { Matcher, type Rules } from '../../split/rules/rules.js';
import { strip } from '../../split/strip/strip.js';
import type { DestinationFlags, Product } from '../destination.js';
import { productOf } from '../product.js';
import { diagnosticsOf } from '../reader.js';
import type { Task } from '../tasks.js';

export interface SplitRequest {
  rules: Rules;
  flags: DestinationFlags;
}

export interface SplitOutcome {
  file: string;
  /** Undefined when the file was in error or declined. */
  result?: { product: Product; summary: Summary; interfaces: Interface[]; removals: Explanation[] };
  matchedPatterns: number[];
  diagnostics: Diagnostic[];
}

export const splitFile: Task<SplitRequest, SplitOutcome> = (path, { rules, flags }, reader) => {
  const matcher = new Matcher(rules);
  let earlier: Diagnostic[] = [];
  try {
    const analysis = reader.read(path);
    earlier = requireRewritable(analysis);
    const { rewritten, diagnostics, ...account } = strip(analysis, matcher, { commentOut: flags.commentOut });
    const product = productOf(analysis.unit.file, rewritten, flags);
    return {
      file: path,
      result: { product, ...account },
      matchedPatterns: [...matcher.matched],
      diagnostics: [...earlier, ...diagnostics],
    };
  } catch (fault) {
    return {
      file: path,
      matchedPatterns: [...matcher.matched],
      diagnostics: [...earlier, ...diagnosticsOf(fault, path)],
    };
  }
};
