import { type Diagnostic, hasErrors } from '../../source/diagnostic.js';
import type { Account } from '../../split/isolate/account.js';
import { moduleStems } from '../../split/isolate/names.js';
import { messages } from '../../split/messages.js';
import { eachResult } from '../batch.js';
import { Destination, type DestinationFlags } from '../destination.js';
import { exitFor } from '../exit.js';
import { FileReports, type ReportFlags } from '../file-reports.js';
import { findInputs } from '../inputs.js';
import { diagnosticsOf } from '../reader.js';
import { readRules } from '../rule-files.js';
import { type ReadingFlags, settingsFrom } from '../settings.js';
import { plural, printDiagnostics, printStatus } from '../terminal.js';
import { requireVerifyFlag, type VerifyFlags } from '../verify-options.js';
import type { SplitOutcome, StripAccount } from './split-task.js';

export interface SplitFlags extends ReadingFlags, DestinationFlags, ReportFlags, VerifyFlags {
  rules: string;
  mode: 'strip' | 'isolate';
  explain?: boolean;
  html?: string;
}

export async function split(operands: string[], flags: SplitFlags): Promise<void> {
  requireVerifyFlag(flags);
  const settings = await settingsFrom(flags);
  const rules = readRules(flags.rules);
  const inputs = await findInputs(operands);
  const reports = new FileReports(flags);
  const destination = new Destination({ ...flags, json: reports.isWanted }, inputs.paths);
  const page =
    flags.html === undefined
      ? undefined
      : new (await import('../review-page.js')).ReviewPage(
          flags.html,
          `Split by ${flags.rules}: ${flags.mode}`,
        );
  const matched = new Set<number>();
  const totals = { changed: 0, failed: 0 };
  const stems = flags.mode === 'isolate' ? moduleStems(inputs.paths) : undefined;

  for await (const outcome of eachResult('split', inputs.paths, { rules, stems, flags }, settings)) {
    const { file, result, diagnostics } = outcome;
    for (const id of outcome.matchedPatterns) matched.add(id);
    const { verification, diagnostics: objections = [] } =
      flags.verify && result?.product.isChanged
        ? await (await import('../verify-product.js')).verifySplit(file, result.product, flags, settings)
        : {};
    diagnostics.push(...objections);
    let written: string[] = [];
    try {
      if (result && !hasErrors(objections)) written = destination.deliver(file, result.product);
    } catch (fault) {
      diagnostics.push(...diagnosticsOf(fault, file));
    }
    page?.add(file, outcome.review, diagnostics);
    const ok = !hasErrors(diagnostics);
    exitFor(diagnostics);
    if (!ok) totals.failed++;
    else if (result?.product.isChanged) totals.changed++;
    if (!reports.isWanted) printAccount(outcome, flags);
    else if (!result) reports.add({ file, ok, changed: false, diagnostics });
    else {
      const { product, ...account } = result;
      reports.add({
        file,
        ok,
        changed: product.isChanged,
        written,
        verification,
        ...account,
        ...destination.jsonOf(product),
        diagnostics,
      });
    }
  }

  // A pattern may have been meant for a file that could not be read.
  const unmatched =
    totals.failed > 0 || inputs.paths.length === 0
      ? []
      : rules.patterns.filter(({ id, isFromPreset }) => !isFromPreset && !matched.has(id));
  const diagnostics: Diagnostic[] = [
    ...inputs.diagnostics,
    ...unmatched.map(({ key, text, place }) => ({ ...messages.unmatched(key, text), ...place })),
  ];
  exitFor(diagnostics);
  page?.write(diagnostics);
  if (reports.isWanted) return reports.finish(diagnostics);
  printDiagnostics(diagnostics);
  if (inputs.paths.length > 1)
    printStatus(
      `${plural(inputs.paths.length, 'file')}: ${totals.changed} with changes, ${totals.failed} failed`,
    );
}

function printAccount({ file, result, diagnostics }: SplitOutcome, { explain, mode }: SplitFlags): void {
  const isAboutReading = ({ severity, code }: Diagnostic): boolean =>
    severity === 'note' && /^(encoding|format|columns|supplied|undecodable)-/.test(code);
  printDiagnostics(diagnostics.filter((diagnostic) => !isAboutReading(diagnostic)));
  if (!result || hasErrors(diagnostics)) return;
  if (!result.product.isChanged)
    return printStatus(`${file}: no I/O to ${mode === 'strip' ? 'remove' : 'move'}`);

  const explanations = 'moves' in result ? result.moves : result.removals;
  for (const { file, line, text, reason, rule } of explain ? explanations : []) {
    printStatus(
      `${file}:${line}: ${text} -- ${reason}${rule ? ` (${rule.key}: ${rule.pattern}, ${rule.file}:${rule.line})` : ''}`,
    );
  }
  if ('moves' in result) printMoves(file, result);
  else printRemovals(file, result);
}

function printMoves(file: string, { summary, modules }: Account): void {
  const { statementsMoved, statementsLeft, filesMoved, operations } = summary;
  const moved = `${plural(statementsMoved, 'statement')} and ${plural(filesMoved, 'file')}`;
  const names = modules.map(({ name }) => name).join(', ');
  const left = statementsLeft > 0 ? `; ${plural(statementsLeft, 'statement')} left in place` : '';
  printStatus(`${file}: moved ${moved} to ${names}, as ${plural(operations, 'operation')}${left}`);
}

function printRemovals(file: string, result: StripAccount): void {
  const {
    statements,
    statementsRemoved,
    paragraphsRemoved,
    itemsRemoved,
    filesRemoved,
    linesBefore,
    linesAfter,
  } = result.summary;
  const others = [
    plural(paragraphsRemoved, 'paragraph'),
    plural(itemsRemoved, 'data item'),
    plural(filesRemoved, 'file'),
  ];
  printStatus(
    `${file}: removed ${statementsRemoved} of ${plural(statements, 'statement')}, ${others.join(', ')}; ${linesBefore} lines become ${linesAfter}`,
  );
  for (const { program, filled, consumed } of result.interfaces) {
    const owner = result.interfaces.length > 1 ? ` in ${program}` : '';
    if (filled.length > 0) printStatus(`  I/O used to fill${owner}: ${filled.join(', ')}`);
    if (consumed.length > 0) printStatus(`  I/O used to consume${owner}: ${consumed.join(', ')}`);
  }
}
