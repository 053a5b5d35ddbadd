import { type Diagnostic, Refusal } from '../source/diagnostic.js';

export const EXIT_FAILED = 1;
export const EXIT_USAGE = 2;

/** Wrong usage, or a bad rule or configuration file. */
export class UsageError extends Error {
  constructor(
    message: string,
    readonly diagnostics: readonly Diagnostic[] = [],
  ) {
    super(message);
  }
}

/** The exit code only ever gets worse. */
export function exitAtLeast(code: number): void {
  process.exitCode = Math.max(Number(process.exitCode ?? 0), code);
}

export function exitFor(diagnostics: readonly Diagnostic[]): void {
  for (const { severity, code } of diagnostics)
    if (severity === 'error') exitAtLeast(code === 'internal' ? EXIT_USAGE : EXIT_FAILED);
}

/** For files that steer the run: a fault in one is wrong usage, not a failed input. */
export function asUsageError<Value>(read: () => Value): Value {
  try {
    return read();
  } catch (fault) {
    throw fault instanceof Refusal ? new UsageError(fault.message, fault.diagnostics) : fault;
  }
}
