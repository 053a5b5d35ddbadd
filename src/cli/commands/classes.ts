import { resolve } from 'node:path';
import { type Design, designClasses } from '../../classes/design.js';
import type { Target } from '../../classes/emit/target.js';
import { NO_OVERRIDES, readOverrides } from '../../classes/overrides.js';
import { mermaidDiagram } from '../../classes/review/mermaid.js';
import { hierarchyText } from '../../classes/review/text.js';
import type { Analysis } from '../../model/analyse.js';
import { type Diagnostic, hasErrors } from '../../source/diagnostic.js';
import { asUsageError, exitFor, UsageError } from '../exit.js';
import { readBytes } from '../files.js';
import { findInputs } from '../inputs.js';
import { diagnosticsOf, Reader } from '../reader.js';
import { settingsFrom } from '../settings.js';
import { plural, printable, printDiagnostics, printJson, printResult, printStatus } from '../terminal.js';
import type { ClassesFlags } from './classes-options.js';
import { runtimeSources, writeLibrary } from './classes-output.js';

const MOST_NOTES = 10;

export async function classes(operands: string[], flags: ClassesFlags): Promise<void> {
  const target = await targetFor(flags);
  const path = flags.overrides;
  const overrides =
    path === undefined ? NO_OVERRIDES : asUsageError(() => readOverrides(path, readBytes(path)));
  const { analyses, diagnostics, isComplete } = await readAll(operands, flags);
  const design = asUsageError(() => designClasses(analyses, isComplete ? overrides : NO_OVERRIDES));
  for (const diagnostic of design.diagnostics) diagnostics.push(diagnostic);
  const { model } = design;
  // Without one of its programs the library would be another, and files of the earlier one would be removed.
  const generated = target && isComplete ? generate(design, target, flags, diagnostics) : undefined;
  exitFor(diagnostics);
  if (flags.json) return printJson({ ...model, ...generated, diagnostics });

  printDiagnostics(diagnostics);
  if (flags.mermaid) printResult(mermaidDiagram(model));
  else if (!target) printResult(printable(hierarchyText(model)));
  const operations = model.classes.flatMap((each) =>
    each.operations.filter(({ role }) => role === 'operation'),
  );
  const count = model.classes.length;
  printDiagnostics(generated?.untranslated.slice(0, MOST_NOTES) ?? []);
  if (analyses.length > 0)
    printStatus(`${count} ${count === 1 ? 'class' : 'classes'}, ${plural(operations.length, 'operation')}`);
  if (!generated) return target && printStatus('nothing is written');
  const { files, statements, untranslated } = generated;
  const more = untranslated.length > MOST_NOTES ? ' (--json lists them all)' : '';
  const bodies = flags.skeleton
    ? 'bodies are left to be written'
    : `${untranslated.length} of ${plural(statements, 'statement')} not translated${more}`;
  printStatus(`${plural(files.length, 'file')} in ${flags.out}; ${bodies}`);
}

async function targetFor({
  lang,
  out,
  package: packageName,
  skeleton,
}: ClassesFlags): Promise<Target | undefined> {
  if (!lang) {
    if (out !== undefined || packageName !== undefined || skeleton)
      throw new UsageError('--out, --package and --skeleton need --lang ts or --lang java');
    return undefined;
  }
  if (!out) throw new UsageError('--lang needs --out, the folder for the library');
  const target =
    lang === 'ts'
      ? (await import('../../classes/emit/typescript.js')).typescript
      : (await import('../../classes/emit/java.js')).java;
  const fault = packageName === undefined ? undefined : target.packageFault(packageName);
  if (fault) throw new UsageError(`--package ${packageName}: ${fault}`);
  return target;
}

/** An unresolved name spoils only the statements that use it. Any other error leaves the file out. */
async function readAll(
  operands: string[],
  flags: ClassesFlags,
): Promise<{ analyses: Analysis[]; diagnostics: Diagnostic[]; isComplete: boolean }> {
  const reader = new Reader(await settingsFrom(flags));
  const inputs = await findInputs(operands, { withCopybooks: true });
  const outcomes = inputs.paths.map((path): { analysis?: Analysis; faults: Diagnostic[] } => {
    try {
      const analysis = reader.read(path);
      const isCopybook = analysis.unit.isFragment;
      const faults = analysis.diagnostics.filter(
        ({ severity, code }) => severity !== 'note' && !(isCopybook && code.endsWith('-name')),
      );
      return { analysis, faults };
    } catch (fault) {
      return { faults: diagnosticsOf(fault, path) };
    }
  });
  // A copybook that a program includes is read there, with its REPLACING.
  const included = new Set(
    outcomes.flatMap(
      ({ analysis }) =>
        analysis?.unit.inclusions.flatMap(({ file }) => (file ? [resolve(file.path)] : [])) ?? [],
    ),
  );
  const kept = outcomes.filter(
    ({ analysis }, at) => !included.has(resolve(inputs.paths[at]!)) || analysis?.unit.isFragment === false,
  );
  const analyses = kept.flatMap(({ analysis, faults }) =>
    analysis && !hasErrors(faults.filter(({ code }) => !code.endsWith('-name'))) ? [analysis] : [],
  );
  return {
    analyses,
    diagnostics: [...inputs.diagnostics, ...kept.flatMap(({ faults }) => faults)],
    isComplete: analyses.length === kept.length && inputs.diagnostics.length === 0,
  };
}

function generate(
  design: Design,
  target: Target,
  flags: ClassesFlags,
  diagnostics: Diagnostic[],
): { files: string[]; statements: number; untranslated: Diagnostic[] } | undefined {
  const { modules, statements, untranslated } = design.library({ isSkeleton: flags.skeleton });
  const files = target.generate(modules, runtimeSources(flags.lang!), flags.package ?? target.defaultPackage);
  try {
    writeLibrary(flags.out!, files);
  } catch (fault) {
    for (const diagnostic of diagnosticsOf(fault, flags.out!)) diagnostics.push(diagnostic);
    return undefined;
  }
  return { files: files.map(({ path }) => path), statements, untranslated };
}
