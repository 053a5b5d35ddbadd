// The public library. Whatever is exported here is a promise to users, so keep it small.
export type { Diagnostic } from './source/diagnostic.js';
export { check, type CheckResult, type Options, split, type SplitResult } from './cli/library.js';
