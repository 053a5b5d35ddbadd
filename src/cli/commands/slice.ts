import type { Analysis } from '../../model/analyse.js';
import type { ProgramModel } from '../../model/program-model.js';
import type { ReviewFile } from '../../report/pages.js';
import { reviewSlice } from '../../report/review/slice-review.js';
import { finish, type Rewritten } from '../../rewrite/finish.js';
import { requireRewritable } from '../../rewrite/rewritable.js';
import { CriteriaReader, type Line, type Request } from '../../slice/criteria.js';
import { cut } from '../../slice/cut.js';
import { Listing, markedLines, sizeOf } from '../../slice/listing.js';
import { type Slice, slice as takeSlice } from '../../slice/slice.js';
import { type Diagnostic, hasErrors } from '../../source/diagnostic.js';
import { Destination } from '../destination.js';
import { exitFor, UsageError } from '../exit.js';
import { kindOf } from '../files.js';
import { findInputs } from '../inputs.js';
import { productOf } from '../product.js';
import { diagnosticsOf, Reader } from '../reader.js';
import { type Settings, settingsFrom } from '../settings.js';
import {
  paint,
  plural,
  printable,
  printDiagnostics,
  printJson,
  printResult,
  printStatus,
} from '../terminal.js';
import { requireVerifyFlag } from '../verify-options.js';
import type { SliceFlags } from './slice-options.js';

/** What one file gave: fields for --json, and a line for the terminal. */
interface Account {
  fields: object;
  status?: string;
  /** The program that was made of the slice, if one was. */
  rewritten?: Rewritten;
}

export async function slice(operands: string[], flags: SliceFlags): Promise<void> {
  const { files, variables } = separate(operands, flags.var ?? []);
  const request: Request = {
    lines: flags.line,
    paragraphs: flags.paragraph,
    variables,
    assumptions: flags.assume,
    program: flags.program,
  };
  const hasCriterion = Boolean(flags.line ?? flags.paragraph ?? variables[0]);
  if (files.length === 0) throw new UsageError('give the program to slice');
  if (!hasCriterion && (flags.forward || !(flags.dead || flags.assume)))
    throw new UsageError(
      `give a criterion: --line, --paragraph or --var${flags.forward ? '' : '; or --dead'}`,
    );

  requireVerifyFlag(flags);
  const settings = await settingsFrom(flags);
  const reader = new Reader(settings);
  // Dead code needs no criterion, so it can be removed from many programs at once.
  const isBatch = !hasCriterion && !flags.assume && !flags.why;
  const inputs = await findInputs(isBatch ? files : files.slice(0, 1));
  if (!isBatch && inputs.paths.length > 1)
    throw new UsageError(`${files[0]} holds several programs; a slice is of one`);
  const others = await findInputs(isBatch ? [] : files.slice(1));
  const general = [...inputs.diagnostics, ...others.diagnostics];
  const callees = others.paths
    .filter((path) => path !== inputs.paths[0])
    .flatMap((path) => readCallee(path, reader, general));
  const destination = new Destination(flags, inputs.paths);
  const page =
    flags.html === undefined
      ? undefined
      : new (await import('../review-page.js')).ReviewPage(flags.html, titleOf(request, flags));

  const results: object[] = [];
  for (const file of hasErrors(general) && !isBatch ? [] : inputs.paths) {
    const diagnostics: Diagnostic[] = [];
    let account: Account = { fields: {} };
    let review: ReviewFile[] | undefined;
    try {
      const analysis = reader.read(file);
      for (const diagnostic of requireRewritable(analysis)) diagnostics.push(diagnostic);
      const mode = flags.forward ? 'forward' : hasCriterion ? 'backward' : 'live';
      const found = takeSlice(analysis, request, { mode, callees, isMain: flags.main });
      diagnostics.push(...found.diagnostics);
      account = flags.why
        ? explain(found, flags.why, flags)
        : flags.highlight
          ? highlight(found, flags)
          : flags.forward
            ? list(found, flags)
            : await deliver(found, destination, flags, diagnostics, { settings, callees: others.paths });
      review = page && [reviewSlice(found, account.rewritten)];
    } catch (fault) {
      diagnostics.push(...diagnosticsOf(fault, file));
    }
    page?.add(file, review, diagnostics, account.status);
    exitFor(diagnostics);
    if (!flags.json) {
      printDiagnostics(
        diagnostics.filter(
          ({ severity, code }) => severity !== 'note' || /^(called-again|verify-)/.test(code),
        ),
      );
      if (account.status) printStatus(`${file}: ${account.status}`);
    }
    results.push({ file, ok: !hasErrors(diagnostics), ...account.fields, diagnostics });
  }
  exitFor(general);
  page?.write(general);
  if (flags.json) printJson({ files: results, diagnostics: general });
  else printDiagnostics(general);
}

function titleOf(
  { lines = [], paragraphs = [], variables = [], assumptions = [] }: Request,
  { forward }: SliceFlags,
): string {
  const criteria = [
    ...variables,
    ...lines.map(({ line, member }) => (member ? `${member}:${line}` : `line ${line}`)),
    ...paragraphs,
  ];
  const subject =
    criteria.length === 0 ? 'Dead code' : `${forward ? 'Forward slice' : 'Slice'} on ${criteria.join(', ')}`;
  return [subject, ...assumptions.map(({ name, value }) => `if ${name}=${value}`)].join(', ');
}

/** --var takes all the words after it, which may be `QTY OF REC` unquoted, or end in the file. */
function separate(operands: string[], words: string[]): { files: string[]; variables: string[] } {
  const firstFile =
    operands.length > 0
      ? -1
      : words.findIndex((word, index) => index > 0 && (kindOf(word) === 'file' || /[./]/.test(word)));
  const variables: string[] = [];
  (firstFile < 0 ? words : words.slice(0, firstFile)).forEach((word, index) => {
    const isQualifier = index > 0 && [word, words[index - 1]!].some((each) => /^(OF|IN)$/i.test(each));
    variables.push(isQualifier ? `${variables.pop()} ${word}` : word);
  });
  return { files: firstFile < 0 ? operands : words.slice(firstFile), variables };
}

/** A callee that is read but not understood is left unknown, which is safe. */
function readCallee(path: string, reader: Reader, diagnostics: Diagnostic[]): ProgramModel[] {
  let analysis: Analysis;
  try {
    analysis = reader.read(path);
  } catch (fault) {
    diagnostics.push(...diagnosticsOf(fault, path));
    return [];
  }
  const fault = analysis.diagnostics.find(
    ({ severity, code }) => severity === 'error' && code !== 'unresolved-name',
  );
  if (fault)
    diagnostics.push({
      ...fault,
      severity: 'warning',
      hint: 'a CALL of this program is given the worst case',
    });
  const isWhole = analysis.models.every(({ statements }) =>
    statements.every(({ kind }) => kind !== 'opaque'),
  );
  return fault || !isWhole || analysis.unit.isFragment ? [] : analysis.models;
}

async function deliver(
  found: Slice,
  destination: Destination,
  flags: SliceFlags,
  diagnostics: Diagnostic[],
  surroundings: { settings: Settings; callees: string[] },
): Promise<Account> {
  const { analysis, mode } = found;
  const { file } = analysis.unit;
  const rewritten = finish(analysis, cut(found), {
    commentOut: flags.commentOut,
    dropsInnerComments: !flags.commentOut,
  });
  diagnostics.push(...rewritten.diagnostics);
  const { verification, diagnostics: objections = [] } =
    flags.verify && rewritten.isChanged
      ? await (await import('../verify-product.js')).verifyCut(found, rewritten, flags, surroundings)
      : {};
  diagnostics.push(...objections);
  if (hasErrors(objections)) return { fields: { changed: false, written: [], verification }, rewritten };
  const product = productOf(file, rewritten, flags);
  const written = destination.deliver(file.path, product);
  const [before, after] = [sizeOf(analysis), sizeOf(rewritten.analysis)];
  const share = (key: keyof typeof before, noun: string): string =>
    `${after[key]} of ${plural(before[key], noun)}`;
  const kept = [
    share('statements', 'statement'),
    share('paragraphs', 'paragraph'),
    share('items', 'data item'),
    share('files', 'file'),
  ];
  return {
    rewritten,
    fields: flags.json
      ? {
          changed: product.isChanged,
          written,
          verification,
          summary: { before, after },
          statements: new Listing(found).statements(),
          ...destination.jsonOf(product),
        }
      : {},
    status:
      mode === 'live' && !product.isChanged
        ? 'nothing is dead'
        : `kept ${kept.join(', ')}; ${before.lines} lines become ${after.lines}`,
  };
}

function list(found: Slice, { json }: SliceFlags): Account {
  const statements = new Listing(found).statements();
  if (!json)
    printResult(printable(statements.map(({ file, line, text }) => `${file}:${line}: ${text}\n`).join('')));
  return {
    fields: { statements },
    status: `${statements.length} of ${plural(sizeOf(found.analysis).statements, 'statement')} affected`,
  };
}

function highlight(found: Slice, { json }: SliceFlags): Account {
  const { file } = found.analysis.unit;
  const lines = markedLines(found, found.mode === 'forward' ? undefined : cut(found));
  const marked = new Set(lines);
  const width = String(file.lines.length).length;
  const rows = (json ? [] : file.lines).map(({ start, end }, index) => {
    const row = printable(`${String(index + 1).padStart(width)} | ${file.text.slice(start, end)}`.trimEnd());
    return `${marked.has(index + 1) ? paint(`> ${row}`, 'bold', process.stdout) : paint(`  ${row}`, 'dim', process.stdout)}\n`;
  });
  printResult(rows.join(''));
  return { fields: { lines }, status: `${lines.length} of ${plural(file.lines.length, 'line')} marked` };
}

function explain(found: Slice, line: Line, { json }: SliceFlags): Account {
  const listing = new Listing(found);
  const chains = new CriteriaReader(found.analysis, {})
    .statementsOn(line)
    .map(({ statement }) => listing.chainFrom(statement));
  const chain = chains.find(({ length }) => length > 0) ?? [];
  const text = chain
    .map(({ file, line, text, reason }) => `${file}:${line}: ${text}\n    ${reason}\n`)
    .join('');
  if (!json) printResult(printable(text || `line ${line.line} is not in the slice\n`));
  return { fields: { kept: chain.length > 0, chain } };
}
