// Describes command.js, which `npm run build` compiles from grammars/members/command.peggy.
import type { Parameter } from '../parameters.js';

export function parse(input: string): Parameter[];
