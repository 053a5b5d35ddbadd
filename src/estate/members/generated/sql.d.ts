// Describes sql.js, which `npm run build` compiles from grammars/members/sql.peggy.
import type { SqlStatement } from '../sql/tree.js';

export function parse(input: string): SqlStatement;
