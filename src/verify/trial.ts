// Two sides, compiled in a scratch folder and ready to be run.
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { FileModel } from '../model/symbols.js';
import { type Diagnostic, wholeFile } from '../source/diagnostic.js';
import { placeOf } from '../syntax/token.js';
import type { Statement } from '../syntax/tree/index.js';
import { type DataOptions, GivenData, readData } from './data/given-data.js';
import { keyedUtilitySource } from './data/keyed-files.js';
import { type ScratchFile, ScratchFiles } from './data/scratch-files.js';
import { EFFORT, VERIFY_LIMITS } from './limits.js';
import { messages } from './messages.js';
import { fixedName } from './prepare/assignments.js';
import { driverSource, operandsOf, type Start, startOf } from './prepare/driver.js';
import { prepare, type Probe } from './prepare/prepare.js';
import type { Printed } from './prepare/print.js';
import type { Site } from './prepare/sites.js';
import { Explorer } from './replies/explorer.js';
import { Hints } from './replies/hints.js';
import { Replies } from './replies/replies.js';
import { Values } from './replies/values.js';
import { execute } from './run/channel.js';
import { compile } from './run/gnucobol.js';
import { NO_REPLY, Recorder, type Surroundings } from './run/recorder.js';
import { endingOf, inputsOf, type Run } from './run/run.js';
import { RUNTIME_SOURCE } from './run/runtime.js';
import { ScratchFolder } from './scratch-folder.js';
import type { Side } from './side.js';
import type { Verification } from './verification.js';
import { Views } from './views.js';

export interface TrialOptions extends DataOptions {
  stdin?: string;
  parm?: string;
  /** For each run of each side. */
  seconds: number;
  seed: number;
  /** Exactly so many seeded runs, and not as many as go on reaching new statements. */
  runs?: number;
  /** Routines to replace by recorders although they have source. */
  record: readonly string[];
  keepsScratch?: boolean;
}

export interface Build {
  name: 'original' | 'result';
  side: Side;
  watched: ReadonlySet<Statement>;
  probes: readonly Probe[];
}

type Built = Build & { sites: Site[]; executable: string };

const generated = (text: string): Printed => ({ bytes: Buffer.from(text), origins: [] });

export class Trial {
  private readonly scratch: ScratchFolder;
  private readonly root: string;
  readonly views: Views;
  readonly start: Start | undefined;
  files!: ScratchFiles;
  private given!: GivenData;
  private readonly hints: Hints;
  private readonly explorer: Explorer;
  private readonly unopened = new Map<string, Diagnostic>();
  private built: Built[] = [];

  constructor(
    private readonly original: Side,
    private readonly options: TrialOptions,
  ) {
    this.explorer = new Explorer(options.seed);
    this.views = new Views(original.models);
    this.hints = new Hints(original.models);
    this.start = startOf(original.main, options.parm !== undefined);
    this.scratch = new ScratchFolder(options.keepsScratch);
    this.root = this.scratch.path;
  }

  /** Compiles the original's build and the result's. Throws a Refusal. */
  async compile(builds: [Build, Build]): Promise<void> {
    const { root, original, options } = this;
    const { dialect, unit } = original.main;
    this.given = new GivenData(options);
    this.files = new ScratchFiles(root, original.models, this.given, this.views);
    if (options.stdin !== undefined) writeFileSync(join(root, 'stdin'), readData(options.stdin));
    const { keyed } = this.files;
    const utility = {
      side: 'loader of indexed files',
      place: wholeFile(unit.file.path),
      folder: join(root, 'keyed'),
      dialect,
    };
    // All are awaited, so that no compiler is still writing when the folder is removed.
    const outcomes = await Promise.allSettled([
      ...builds.map((build) => this.build(build)),
      keyed.length > 0 && compile({ ...utility, sources: [generated(keyedUtilitySource(keyed))] }),
    ]);
    for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
    this.built = outcomes.slice(0, 2).map((outcome) => (outcome as PromiseFulfilledResult<Built>).value);
  }

  private async build(build: Build): Promise<Built> {
    const { start, files } = this;
    const { name, side } = build;
    const operands = start ? operandsOf(start) : [];
    const returnCode = { label: 'RETURN-CODE', isSent: true, isReceived: false };
    const sites: Site[] = [
      { kind: 'entry', operands },
      { kind: 'exit', operands: [...operands, ...(start?.caller === 'subroutine' ? [returnCode] : [])] },
    ];
    const cicsPrograms = new Set(start?.caller === 'cics' ? [side.main.program.name] : []);
    const scratchName = (file: string): string => files.named(file).scratchName;
    const units = side.units.map((unit) =>
      prepare(unit, { ...build, sites, cicsPrograms, scratchName, isRecorded: side.isRecorded }),
    );
    const executable = await compile({
      side: name,
      place: wholeFile(side.main.unit.file.path),
      folder: join(this.root, name),
      dialect: side.main.dialect,
      sources: start ? [generated(driverSource(start, side.main)), ...units] : units,
      runtime: RUNTIME_SOURCE,
      declaredWords: side.declaredWords,
    });
    return { ...build, sites, executable };
  }

  /** Runs the original, with replies that follow from the run's number. */
  async runOriginal(number: number): Promise<Run> {
    const { explorer } = this;
    const course = explorer.course(number);
    const values = this.valuesFor(course.ancestor, number);
    const replies = new Replies(values, explorer.commareas, this.options.parm);
    let position = 0;
    const run = await this.run(this.built[0]!, values, ({ site }, sent, handling) => {
      const replayed = course.replayed[position++];
      if (replayed) return replayed;
      if (site.kind === 'entry') return replies.entry(this.start!);
      if (site.kind === 'exec') return replies.exec(site, sent, handling);
      return site.kind === 'call' ? replies.routine(site, sent) : NO_REPLY;
    });
    explorer.learn(number, course, run.reached, run.calls);
    return run;
  }

  /** Whether to go on after so many runs, of which this was the last. `isDone`: there is nothing more to reach. */
  wantsAnotherRun(runs: number, last: Run, isDone: boolean): boolean {
    const { least, patience, most } = this.files.hasData ? EFFORT.withData : EFFORT.withoutData;
    if (last.isTimedOut || !this.isSeeded(last)) return false;
    if (this.options.runs !== undefined) return runs < this.options.runs;
    return runs < least || (!isDone && runs < most && runs - this.explorer.lastGain < patience);
  }

  runResult(replyTo: Surroundings['replyTo']): Promise<Run> {
    return this.run(this.built[1]!, this.valuesFor(0, 0), replyTo);
  }

  /** Whether another seed could make the run go otherwise. */
  private isSeeded({ calls }: Run): boolean {
    return calls.some(
      ({ site, reply }) =>
        site.kind === 'exec' ||
        (site.kind === 'entry'
          ? this.start!.caller !== 'job'
          : site.kind === 'call' && (reply?.stores.length ?? 0) > 0),
    );
  }

  /** Adds what there is to say about the data and the scratch folder. */
  completed(verification: Verification): Verification {
    const known = this.files.all.map(({ name }) => name);
    const place = wholeFile(this.original.main.unit.file.path);
    const unused = [...this.given.unusedNames].map((name) => ({
      ...messages.unusedData(name, known),
      ...place,
    }));
    const diagnostics = [...this.files.diagnostics, ...unused, ...this.unopened.values()];
    return { ...verification, diagnostics, ...(this.options.keepsScratch && { scratch: this.root }) };
  }

  close(): void {
    this.scratch.close();
  }

  private valuesFor(ancestor: number, number: number): Values {
    const { seed } = this.options;
    return new Values(
      { temper: `${seed} ${ancestor}`, run: `${seed} run ${number}` },
      this.hints,
      this.views,
      this.original.main.dialect,
    );
  }

  private async run(
    { name, side, sites, executable }: Built,
    values: Values,
    replyTo: Surroundings['replyTo'],
  ): Promise<Run> {
    const { files, options, root } = this;
    const home = join(root, name, 'run');
    const folder = join(home, 'files');
    rmSync(home, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    const provided = new Set(files.all.filter(({ declared }) => declared));
    for (const entry of provided) files.provide(entry, folder);

    const assigned = new Map<FileModel, ScratchFile>();
    const reached = new Set<Statement>();
    const missingInputs = new Set<string>();
    const recorder = new Recorder({
      sites,
      values,
      replyTo,
      isRecorded: side.isRecorded,
      noReturn: side.units[0]!.options.noReturn ?? [],
      mostCalls:
        options.dd.size > 0 || options.data || options.stdin
          ? VERIFY_LIMITS.callsWithData
          : VERIFY_LIMITS.callsWithoutData,
      assign: (value, file, model) => {
        const entry = files.assigned(value, file, model);
        if (!provided.has(entry)) files.provide(entry, folder);
        provided.add(entry);
        return assigned.set(file, entry).get(file)!.scratchName;
      },
      reach: (statement, model) => {
        reached.add(statement);
        for (const file of inputsOf(statement, model)) {
          const entry = assigned.get(file) ?? files.named(fixedName(file, model));
          if (existsSync(join(folder, entry.scratchName))) continue;
          missingInputs.add(entry.name);
          this.unopened.set(entry.name, {
            ...messages.missingInput(entry.name),
            ...placeOf(model.unit.tokens[statement.start]!),
          });
        }
        return missingInputs.size === 0 || files.hasData;
      },
    });
    const args = this.start || options.parm === undefined ? [] : options.parm.split(' ');
    const stdin = options.stdin === undefined ? undefined : join(root, 'stdin');
    const exit = await execute(
      { executable, args, folder: home, stdin, seconds: options.seconds },
      recorder.answer,
    );
    return {
      ...exit,
      ...endingOf(exit, recorder),
      folder,
      calls: recorder.calls,
      reached,
      missingInputs,
    };
  }
}
