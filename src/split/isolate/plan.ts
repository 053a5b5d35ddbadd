import { isDeclarativeSql, sqlStatementsOf } from '../../model/effects/external-effects.js';
import type { ProgramModel } from '../../model/program-model.js';
import { type DataItem, type FileModel, recordOf, subtreeOf } from '../../model/symbols.js';
import type { Diagnostic, Message } from '../../source/diagnostic.js';
import { lineOf, placeOf } from '../../syntax/token.js';
import type { ExecSql, Span } from '../../syntax/tree/index.js';
import { covers } from '../../syntax/walk.js';
import { quoted } from '../explain.js';
import type { Selection } from '../selection.js';
import { type RecordArea, recordAreas } from './areas.js';
import { type Candidate, Candidates } from './candidates.js';
import { isSelfContained } from './global-uses.js';
import { messages, reasons } from './messages.js';
import { Needs } from './needs.js';
import { hasProcedure, isFixedLength, plainRecordOf, type SortFeed } from './sorts.js';
import { dliTie, reportsOf, sqlTies, type Tie, type Transfer, transfer, wordsOf } from './transfers.js';
import { type Handler, handlersOf, Uses } from './uses.js';

/** Decides what moves, in all the programs of a unit. What stays takes with it all that is tied to it. */
export class Plan {
  readonly uses: Uses;
  readonly areas: Map<FileModel, RecordArea>;
  readonly diagnostics: Diagnostic[] = [];
  private readonly programs: Candidates[];
  private readonly candidates: Candidate[];
  /** The program whose module would hold each tie. */
  private readonly owners = new Map<Tie, ProgramModel>();
  private readonly stuck = new Map<Tie, string>();

  constructor(selections: readonly Selection[]) {
    this.programs = selections.map((selection) => new Candidates(selection));
    this.candidates = [
      ...this.programs.flatMap(({ steps }) => steps),
      ...selections.flatMap(sqlDeclarations),
    ];
    this.areas = recordAreas(selections.map(({ model }) => model));
    this.uses = new Uses(this.candidates.map(({ step }) => step));
    for (const program of this.programs) {
      for (const file of program.model.files) {
        this.owners.set(file, program.model);
        this.stick(
          file,
          program.patternOf(file) ? program.hindranceOfFile(file) : reasons.unselectedFile(file.name),
        );
      }
    }
    for (const { step } of this.candidates)
      for (const tie of step.ties) if (typeof tie === 'string') this.owners.set(tie, step.model);

    for (let known = -1; known < this.stuck.size;) {
      known = this.stuck.size;
      for (const { model } of this.programs)
        for (const file of model.files) this.stick(file, this.fileHindrance(file, model));
      for (const feed of this.programs.flatMap(({ feeds }) => feeds)) this.keepTogether(feed);
      const guests = new Map<string, DataItem>();
      for (const candidate of this.candidates) this.judge(candidate, guests);
    }
    this.explain();
  }

  /** In source order. Declarative SQL is among them. */
  get moving(): Candidate[] {
    return this.candidates.filter(({ pattern, hindrance }) => pattern && !hindrance);
  }

  get staying(): Candidate[] {
    return this.candidates.filter(({ pattern, hindrance }) => pattern && hindrance);
  }

  /** The GLOBAL USE procedures that the moved I/O of contained programs may run. */
  get repeated(): Handler[] {
    const foreign = this.moving.flatMap(({ step }) =>
      this.uses.of(step).filter(({ model }) => model !== step.model),
    );
    return [...new Map(foreign.map((handler) => [handler.section, handler])).values()];
  }

  get feeds(): SortFeed[] {
    return this.programs
      .flatMap(({ feeds }) => feeds)
      .filter(({ passages }) => this.moves(passages[0]!.file));
  }

  moves(tie: Tie): boolean {
    return this.owners.has(tie) && !this.stuck.has(tie);
  }

  ownerOf(tie: Tie): ProgramModel {
    return this.owners.get(tie)!;
  }

  /** The program whose module runs the step. */
  hostOf({ files, model }: Transfer): ProgramModel {
    return files[0] ? this.ownerOf(files[0]) : model;
  }

  needsIn(host: ProgramModel, model: ProgramModel = host): Needs {
    return new Needs(model, (tie) => this.moves(tie) && this.ownerOf(tie) === host);
  }

  /** The record of a sort file that stays, if the others of its area can join it without changing its size. */
  hostRecordOf({ files }: RecordArea): DataItem | undefined {
    const staying = files.filter((file) => !this.moves(file));
    const record = staying[0] && plainRecordOf(staying[0], this.ownerOf(staying[0]));
    const fits = (file: FileModel): boolean =>
      isFixedLength(file) && file.records[0]!.size === record?.size && !file.isGlobal && !file.isExternal;
    return staying.every(({ indicator }) => indicator === 'SD') && files.every(fits) ? record : undefined;
  }

  movesDli(model: ProgramModel): boolean {
    return this.moves(dliTie(model));
  }

  /** Whether some file moves and none stays that a USE procedure of the program could be run for. */
  movesAllFilesAround({ program, unit }: ProgramModel): boolean {
    const outermost = unit.programs.find((outer) => covers(outer, program))!;
    const files = this.programs
      .flatMap(({ model }) => (covers(outermost, model.program) ? model.files : []))
      .filter(({ indicator }) => indicator === 'FD');
    return files.length > 0 && files.every((file) => this.moves(file));
  }

  private stick(tie: Tie, reason: string | undefined): void {
    if (reason && !this.stuck.has(tie)) this.stuck.set(tie, reason);
  }

  private keepTogether({ passages }: SortFeed): void {
    const staying = passages.find(({ file }) => !this.moves(file))?.file;
    for (const { file } of passages) this.stick(file, staying && this.stuck.get(staying));
  }

  private fileHindrance(file: FileModel, model: ProgramModel): string | undefined {
    if (!this.moves(file)) return undefined;
    const area = this.areas.get(file);
    const sharer = area?.files.find((other) => !this.moves(other));
    if (sharer && !this.hostRecordOf(area!)) return reasons.sharedArea(sharer.name);
    if (area?.variable && area.records.length > 1)
      return reasons.variableRecords(area.variable.name ?? 'FILLER');
    const partners =
      file.indicator === 'RD'
        ? model.files.filter((other) => reportsOf(other, model).includes(file))
        : reportsOf(file, model);
    const [staying] = partners.flatMap((other) => this.stuck.get(other) ?? []);
    return staying ?? this.needsIn(model).ofFile(file).hindrance;
  }

  private judge(candidate: Candidate, guests: Map<string, DataItem>): void {
    const { step, pattern } = candidate;
    const tied = step.ties.find((tie) => this.stuck.has(tie));
    if (pattern)
      candidate.hindrance ??= tied === undefined ? this.stepHindrance(step, guests) : this.stuck.get(tied);
    if (pattern && !candidate.hindrance) return;
    const token = step.model.unit.tokens[step.site.start]!;
    const verb = token.word === 'EXEC' ? 'command' : token.word;
    const reason = pattern
      ? reasons.tied(verb, lineOf(token), candidate.hindrance!)
      : reasons.unselected(verb, lineOf(token));
    for (const tie of step.ties)
      this.stick(tie, tied !== undefined && pattern ? candidate.hindrance : reason);
  }

  private canRepeat(handler: Handler): boolean {
    const inside = this.candidates.filter(({ step }) => covers(handler.section, step.site));
    const isPlain = ({ step, pattern, hindrance }: Candidate): boolean =>
      pattern !== undefined &&
      !hindrance &&
      this.uses.of(step).every(({ section }) => section === handler.section);
    return inside.every(isPlain) && isSelfContained(handler);
  }

  private stepHindrance(step: Transfer, guests: Map<string, DataItem>): string | undefined {
    const host = this.hostOf(step);
    if (step.files.some((file) => this.ownerOf(file) !== host)) return reasons.twoOwners;
    const foreign = this.uses
      .of(step)
      .find((handler) => handler.model !== step.model && !this.canRepeat(handler));
    if (foreign) return reasons.globalUse(foreign.section.name!);
    const needs = this.needsIn(host, step.model).ofTransfer(step);
    return (
      needs.hindrance ?? (host === step.model ? undefined : this.guestHindrance(step, host, needs, guests))
    );
  }

  /** A contained program that uses a GLOBAL file calls the module of the file's owner, and shares its names. */
  private guestHindrance(
    step: Transfer,
    host: ProgramModel,
    needs: Needs,
    guests: Map<string, DataItem>,
  ): string | undefined {
    const { model, files } = step;
    const causes = (caller: ProgramModel): string =>
      files
        .flatMap((file) => handlersOf(file, caller).map(({ cause }) => (cause === file ? '' : cause)))
        .sort()
        .join();
    if (causes(model) !== causes(host)) {
      const [handler] = files.flatMap((file) => [...handlersOf(file, model), ...handlersOf(file, host)]);
      return reasons.useProcedure(handler!.section.name!);
    }
    const meaning = (name: string, where: ProgramModel): readonly object[] =>
      where.candidates({ name, qualifiers: [] });
    for (const item of [...needs.items].flatMap((carrier) => subtreeOf(carrier))) {
      const { name } = item;
      if (name === undefined || meaning(name, host).includes(item)) continue;
      const key = `${host.program.start} ${name}`;
      if (meaning(name, host).length > 0 || recordOf(guests.get(key) ?? item) !== recordOf(item))
        return reasons.nameClash(name);
      guests.set(key, item);
    }
    // What the files' clauses name becomes GLOBAL, which must change the meaning of no name.
    const shared = host.files.flatMap((file) =>
      this.moves(file) ? [...this.needsIn(host).ofFile(file).items] : [],
    );
    return shared.flatMap((item) => {
      const isHidden = item.name !== undefined && meaning(item.name, model).some((other) => other !== item);
      const hides =
        !recordOf(item).isGlobal &&
        host.parent !== undefined &&
        subtreeOf(recordOf(item)).some(({ name }) => name && meaning(name, host.parent!).length > 0);
      return isHidden || hides ? [reasons.nameClash(item.name ?? 'FILLER')] : [];
    })[0];
  }

  /** One warning for each file that stays, and one for each other statement. */
  private explain(): void {
    const say = (message: Message, model: ProgramModel, { start }: Span): void =>
      void this.diagnostics.push({ ...message, ...placeOf(model.unit.tokens[start]!) });
    const hintFor = (reason: string): string | undefined =>
      /handler set/.test(reason)
        ? messages.addResp
        : /not known|missing copybook/.test(reason)
          ? messages.giveCopybook
          : undefined;
    const reported = new Set<FileModel>();
    for (const program of this.programs) {
      for (const file of program.model.files) {
        const reason = this.stuck.get(file);
        if (!reason || !program.patternOf(file)) continue;
        reported.add(file);
        say(
          messages.stays(file.name, reason, hintFor(reason)),
          program.model,
          (file.control ?? file.description)!,
        );
      }
    }
    for (const { step, pattern, hindrance, doubt } of this.candidates) {
      const { model, site, files } = step;
      if (!pattern && doubt) say(doubt, model, site);
      if (!pattern || !hindrance || files.some((file) => reported.has(file))) continue;
      const what = files.length > 0 && !hasProcedure(site) ? wordsOf(step) : quoted(model.unit, site);
      say(messages.stays(what, hindrance, hintFor(hindrance)), model, site);
    }
  }
}

/** Cursors and tables are declared where they are used. WHENEVER and DECLARE SECTION never move. */
function sqlDeclarations(selection: Selection): Candidate[] {
  const { model } = selection;
  const all = sqlStatementsOf(model);
  const isSelected = (statement: ExecSql): Candidate['pattern'] => selection.statement(statement).pattern;
  const users = new Map(
    all.flatMap((statement) =>
      isDeclarativeSql(statement) ? [] : sqlTies(statement, model).map((tie) => [tie, statement] as const),
    ),
  );
  return all
    .filter(({ command }) => command === 'DECLARE')
    .map((statement) => {
      const step = transfer(model, statement, statement, [statement]);
      const [user] = step.ties.flatMap((tie) => users.get(tie) ?? []);
      return { step, pattern: isSelected(statement) ?? (user && isSelected(user)) };
    });
}
