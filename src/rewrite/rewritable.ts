import type { Analysis } from '../model/analyse.js';
import { type Diagnostic, hasErrors, Refusal, wholeFile } from '../source/diagnostic.js';
import { messages } from './messages.js';

/**
 * Refuses a copybook, and a program whose text is not understood. An unresolved name is only a warning here:
 * it is treated like one from a missing copybook. Returns the diagnostics to pass on.
 */
export function requireRewritable({ unit, diagnostics }: Analysis): Diagnostic[] {
  const eased = diagnostics.map((diagnostic): Diagnostic =>
    diagnostic.code === 'unresolved-name' ? { ...diagnostic, severity: 'warning' } : diagnostic,
  );
  if (hasErrors(eased)) throw new Refusal(eased);
  if (unit.isFragment) throw new Refusal([{ ...messages.notAProgram(), ...wholeFile(unit.file.path) }]);
  return eased;
}
