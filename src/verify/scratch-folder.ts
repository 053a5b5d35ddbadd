import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** It may hold copies of the user's data, so it is removed on an interrupt too. */
export class ScratchFolder {
  readonly path = mkdtempSync(join(tmpdir(), 'reeng-verify-'));

  constructor(private readonly isKept = false) {
    for (const signal of SIGNALS) process.on(signal, this.interrupt);
  }

  close(): void {
    for (const signal of SIGNALS) process.off(signal, this.interrupt);
    if (!this.isKept) rmSync(this.path, { recursive: true, force: true, maxRetries: 3 });
  }

  private readonly interrupt = (signal: NodeJS.Signals): void => {
    this.close();
    process.kill(process.pid, signal);
  };
}
