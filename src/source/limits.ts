/** Past these an input is refused. docs/source.md states them for users. */
export const LIMITS = {
  fileBytes: 64 * 1024 * 1024,
  copyDepth: 50,
  copyStatements: 50_000,
  expandedTokens: 5_000_000,
  directiveWords: 500,
  statementNesting: 1_200,
  parenthesisNesting: 200,
  operators: 1_000,
  pictureLength: 255,
  /** Of one item, and so of a PICTURE's repeat counts and of OCCURS. */
  itemBytes: 2 ** 31 - 1,
  syntaxErrors: 200,
} as const;
