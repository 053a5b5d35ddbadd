import type { Statement } from '../syntax/tree/index.js';

/** Why a statement is in a slice. `of` is the statement that brought it in; undefined for the program's end. */
export type Reason =
  | { kind: 'criterion' }
  /** It writes `subject` and `of` reads that, or in a forward slice the reverse. */
  | { kind: 'data'; of: Statement | undefined; subject: string }
  | {
      kind:
        | 'control'
        /** `of` is nested in it. */
        | 'encloses'
        /** It performs or calls the code that holds `of`. */
        | 'runs'
        /** `of` performs or calls the code that holds it. */
        | 'run-by'
        /** Without it, control would not get to `of`. */
        | 'jump'
        /** `of` would mean something else without it, as SQL would without its WHENEVER. */
        | 'companion'
        /** Callers or the system rely on it. */
        | 'interface'
        | 'reachable';
      of: Statement | undefined;
    };
