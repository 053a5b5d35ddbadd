// Describes pli.js, which `npm run build` compiles from grammars/members/pli.peggy.
import type { Statement } from '../pli/tree.js';

export function parse(input: string): Statement;
