import type { Diagnostic } from '../source/diagnostic.js';
import { sarifOf } from './sarif.js';
import { printJson, printResult } from './terminal.js';

export interface ReportFlags {
  json?: boolean;
  sarif?: boolean;
}

/** The machine-readable result of a run over many files. JSON is printed as it comes, so that none of it is held. */
export class FileReports {
  private count = 0;
  private readonly diagnostics: Diagnostic[] = [];

  constructor(private readonly flags: ReportFlags) {}

  /** False when the run is to be shown to a person instead. */
  get isWanted(): boolean {
    return Boolean(this.flags.json || this.flags.sarif);
  }

  add<Report extends { diagnostics: readonly Diagnostic[] }>(report: Report): void {
    if (this.flags.sarif) for (const diagnostic of report.diagnostics) this.diagnostics.push(diagnostic);
    else printResult(`${this.count++ === 0 ? '{\n  "files": [' : ','}\n    ${nested(report, 2)}`);
  }

  /** `diagnostics` are those of the run as a whole. */
  finish(diagnostics: readonly Diagnostic[]): void {
    if (this.flags.sarif) return printJson(sarifOf([...this.diagnostics, ...diagnostics]));
    printResult(
      `${this.count === 0 ? '{\n  "files": [' : '\n  '}],\n  "diagnostics": ${nested(diagnostics, 1)}\n}\n`,
    );
  }
}

const nested = (value: unknown, depth: number): string =>
  JSON.stringify(value, null, 2).replaceAll('\n', `\n${'  '.repeat(depth)}`);
