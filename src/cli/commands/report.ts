import { basename, dirname, relative, resolve, sep } from 'node:path';
import type { HierarchyModel } from '../../classes/model.js';
import type { Estate } from '../../estate/query/estate.js';
import { messages } from '../../report/messages.js';
import type { Listing } from '../../report/pages.js';
import { putAnswers } from '../../report/site/answers.js';
import { putCallGraph } from '../../report/site/call-graph.js';
import { Catalogue, type SourceRecord, sourcesOf } from '../../report/site/catalogue.js';
import { putClasses } from '../../report/site/classes.js';
import { putLedgers } from '../../report/site/ledgers.js';
import { putOverview, type RankedShare } from '../../report/site/overview.js';
import { putRecords } from '../../report/site/records.js';
import { otherListing, putSource } from '../../report/site/sources.js';
import { type Diagnostic, refuse, wholeFile } from '../../source/diagnostic.js';
import { readText } from '../../source/text-file.js';
import type { Rules } from '../../split/rules/rules.js';
import { judgeRoutines, type Outline } from '../../split/suggest/routines.js';
import { eachResult } from '../batch.js';
import { digestOf, readingOf } from '../estate/as-indexed.js';
import { DEFAULT_INDEX, IndexPaths } from '../estate/index-file.js';
import type { Tree } from '../estate/index-tasks.js';
import { type IndexFlags, withEstate } from '../estate/open-estate.js';
import { readBytes } from '../files.js';
import { SiteDraft } from '../generated-files.js';
import { diagnosticsOf } from '../reader.js';
import { readRules } from '../rule-files.js';
import { type Settings, settingsFrom } from '../settings.js';
import { plural, printDiagnostics, printJson, printStatus } from '../terminal.js';
import { treeOf } from './index.js';
import { knownInterfaces } from './suggest.js';

export interface ReportFlags extends IndexFlags {
  out: string;
  rules?: string;
  title?: string;
  classes: boolean;
  jobs?: number;
  json?: boolean;
}

/** The number of data files grows with the system, so that their size does not. */
const LINES_FOR_A_SHELF = 1000;
const FEWEST_SHELVES = 8;
/** Classes are found among programs that are all in memory at once. */
const LINES_STUDIED_TOGETHER = 60_000;

export async function report(flags: ReportFlags): Promise<void> {
  const rules = flags.rules === undefined ? undefined : readRules(flags.rules);
  const result = await withEstate(flags, async (estate) => {
    const index = flags.db ?? DEFAULT_INDEX;
    // The ledgers are linked only when the last member has been read.
    if (estate.sql.get("SELECT 1 FROM settings WHERE name = 'pending' AND value <> '0'"))
      refuse(messages.unfinished(), wholeFile(index));
    const paths = new IndexPaths(index);
    const sources = sourcesOf(estate);
    const root = commonFolder(
      sources.filter(({ language }) => language !== null).map(({ path }) => resolve(path)),
    );
    const title = flags.title ?? (basename(root) || 'System');
    const lines = sources.reduce((sum, each) => sum + (each.lines ?? 0), 0);
    const settings = await settingsOf(estate, paths, flags);
    const draft = new SiteDraft(flags.out, {
      title,
      shelves: FEWEST_SHELVES + Math.floor(lines / LINES_FOR_A_SHELF),
    });
    try {
      const catalogue = new Catalogue(estate, sources, draft.put, root);
      const study = new Study(catalogue, treeOf(estate.sql, paths), settings);
      const shares = await study.putSources(rules);
      putLedgers(catalogue);
      if (flags.classes) putClasses(catalogue, await study.hierarchies());
      putRecords(catalogue);
      putCallGraph(catalogue);
      putAnswers(catalogue);
      putOverview(catalogue, title, shares);
      draft.publish();
      return {
        index: draft.index,
        members: catalogue.counts.get('member')!,
        lines,
        diagnostics: study.diagnostics,
      };
    } finally {
      draft.discard();
    }
  });
  if (flags.json) return printJson(result);
  printDiagnostics(result.diagnostics);
  printStatus(`${plural(result.members, 'member')} in the report; open ${result.index}`);
}

/** Members are read again just as the index read them. */
async function settingsOf(estate: Estate, paths: IndexPaths, { jobs }: ReportFlags): Promise<Settings> {
  const { searched = [], format, encoding, columns, dialect = 'ibm', defines = {} } = readingOf(estate);
  return {
    ...(await settingsFrom({ jobs })),
    include: searched.map(paths.absolute),
    format,
    encoding,
    columns,
    dialect,
    defines,
  };
}

function commonFolder(paths: readonly string[]): string {
  let folder = dirname(paths[0] ?? resolve('.'));
  for (const path of paths)
    while (!path.startsWith(folder + sep) && folder !== dirname(folder)) folder = dirname(folder);
  return folder;
}

/** The parts of a report that need the members' text, which the index does not keep. */
class Study {
  readonly diagnostics: Diagnostic[] = [];
  private readonly programs: SourceRecord[];

  constructor(
    private readonly catalogue: Catalogue,
    private readonly tree: Tree,
    private readonly settings: Settings,
  ) {
    this.programs = catalogue.sources.filter(({ language }) => language === 'cobol');
  }

  async putSources(rules: Rules | undefined): Promise<RankedShare[]> {
    const { catalogue, tree, settings } = this;
    const isCobol = ({ language }: SourceRecord): boolean =>
      language === 'cobol' || language === 'copybook' || language === null;
    const cobol = catalogue.sources.filter(isCobol);

    const request = { tree, numbers: catalogue.numbers, rules, ioRoutines: await this.ioRoutines() };
    const shares: RankedShare[] = [];
    const stored = new Set<string>();
    let at = 0;
    for await (const listed of eachResult('listing', absolute(cobol), request, settings)) {
      const source = cobol[at++]!;
      for (const [digest, variant] of listed.variants ?? [])
        if (stored.size < stored.add(digest).size) catalogue.put('variant', variant, digest);
      shares.push(...listed.shares);
      this.putSource(source, listed.listing, listed.listing ? listed.diagnostics : []);
    }
    for (const source of catalogue.sources) if (!isCobol(source)) this.putSource(source, undefined, []);
    return shares;
  }

  async hierarchies(): Promise<HierarchyModel[]> {
    const groups: SourceRecord[][] = [];
    let room = 0;
    for (const program of this.programs) {
      if (groups.length === 0 || room < (program.lines ?? 0)) {
        groups.push([]);
        room = LINES_STUDIED_TOGETHER;
      }
      groups.at(-1)!.push(program);
      room -= program.lines ?? 0;
    }
    const byFirst = new Map(groups.map(absolute).map((paths) => [paths[0]!, paths]));
    const models: HierarchyModel[] = [];
    for await (const { model, diagnostics } of eachResult(
      'hierarchy',
      [...byFirst.keys()],
      { tree: this.tree, groups: byFirst },
      this.settings,
    )) {
      if (model) models.push(model);
      this.diagnostics.push(...diagnostics);
    }
    return models;
  }

  /** As `reeng rules suggest` judges them, so that the two rank programs alike. */
  private async ioRoutines(): Promise<Set<string>> {
    const outlines: Outline[] = [];
    for await (const found of eachResult('memberOutline', absolute(this.programs), this.tree, this.settings))
      outlines.push(...found);
    return new Set(
      [...judgeRoutines(outlines, knownInterfaces()).values()].flatMap(({ name, isSure }) =>
        isSure ? [name] : [],
      ),
    );
  }

  /** Without a listing, the member is shown by its looks. */
  private putSource(source: SourceRecord, given: Listing | undefined, earlier: readonly Diagnostic[]): void {
    const { path, digest } = source;
    const warnings = [...earlier];
    let listing = given;
    try {
      const bytes = readBytes(path);
      if (digest !== null && digest !== digestOf(bytes))
        warnings.push({ ...messages.stale(), ...wholeFile(path) });
      listing ??= otherListing(this.catalogue, source, readText(path, bytes, this.settings.encoding).text);
    } catch (fault) {
      warnings.push({ ...messages.noSource(diagnosticsOf(fault, path)[0]!.message), ...wholeFile(path) });
    }
    this.diagnostics.push(...warnings);
    const shown = relative(this.catalogue.root, path).replaceAll(sep, '/');
    const warning = warnings.map(({ message }) => message).join('; ') || undefined;
    putSource(
      this.catalogue,
      { ...source, path: shown },
      listing ?? { lines: [], blocks: [], copies: [] },
      warning,
    );
  }
}

const absolute = (sources: readonly SourceRecord[]): string[] => sources.map(({ path }) => resolve(path));
