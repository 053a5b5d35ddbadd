// Describes assembler.js, which `npm run build` compiles from grammars/members/assembler.peggy.
import type { Parameter } from '../parameters.js';

export function parse(input: string): Parameter[];
