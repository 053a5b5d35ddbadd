import type { ParagraphRange, Procedure } from '../../model/procedures.js';
import type { ProgramModel } from '../../model/program-model.js';
import { type ConditionName, type DataItem, recordOf } from '../../model/symbols.js';
import { dissolveDeclaratives } from '../../rewrite/declaratives.js';
import type { Edits, NewLine } from '../../rewrite/edits.js';
import type { FreshNames } from '../../rewrite/fresh-names.js';
import { rewriteProcedures } from '../../rewrite/procedures.js';
import { applyFates, type Fates, planData } from '../../rewrite/prune-data.js';
import { type FilePlan, planFiles, removeFiles } from '../../rewrite/remove-files.js';
import { KEEP, type Revision, survivingBranches, survivors } from '../../rewrite/revisions.js';
import type { Usage } from '../../rewrite/usage.js';
import { addWorkingStorage } from '../../rewrite/working-storage.js';
import type { Diagnostic, Message } from '../../source/diagnostic.js';
import { placeOf } from '../../syntax/token.js';
import type { ExecSql, Section, Span, SqlDeclaration, Statement } from '../../syntax/tree/index.js';
import { statementsOf } from '../../syntax/walk.js';
import type { Interface } from '../explain.js';
import { messages } from '../messages.js';
import type { Selection } from '../selection.js';
import { type Boundary, boundaryOf } from './boundary.js';
import { emptyProcedures } from './empty-procedures.js';
import type { Removal } from './findings.js';
import { declareOutcomes, type Outcome, Outcomes } from './outcomes.js';
import { orphanedUses } from './roles.js';
import { stripProcedures } from './strip-procedures.js';

/**
 * The strip of one program. Its steps are separate because the programs of a unit share GLOBAL data: all must
 * say what they still use before any declaration goes.
 */
export class ProgramStrip {
  readonly removals: Removal[] = [];
  readonly diagnostics: Diagnostic[] = [];
  readonly survivors: Statement[];
  readonly model: ProgramModel;
  private readonly revisions = new Map<Statement, Revision>();
  private readonly outcomes: Outcome[] = [];
  private readonly removedProcedures: Set<Procedure>;
  private readonly dissolvesDeclaratives: boolean;
  private readonly boundary: Boundary;
  private readonly removedSql: SqlDeclaration[] = [];
  private readonly removedSubjects: Span[] = [];
  private files: FilePlan = { removed: new Set(), moved: new Set(), hindered: new Map() };
  private fates: Fates = new Map();

  constructor(
    private readonly selection: Selection,
    private readonly names: FreshNames,
    noReturn: readonly string[],
  ) {
    const { model } = selection;
    const { paragraphs, sections } = model.procedures;
    this.model = model;
    const orphans = orphanedUses(selection);
    const findings = stripProcedures(selection, orphans, new Outcomes(names), noReturn);
    for (const found of findings) {
      for (const [statement, revision] of found.revisions) this.revisions.set(statement, revision);
      for (const removal of found.removals) this.removals.push(removal);
      for (const diagnostic of found.diagnostics) this.diagnostics.push(diagnostic);
    }

    const generatedRanges: ParagraphRange[] = [];
    const collect = (statements: readonly Statement[], index: number): void => {
      for (const statement of statements) {
        const revision = this.revisions.get(statement) ?? KEEP;
        const generated =
          (revision.before ?? revision.after) ? findings[index]!.generated.get(statement) : undefined;
        this.outcomes.push(...(generated?.outcomes ?? []));
        generatedRanges.push(...(generated?.ranges ?? []));
        for (const branch of survivingBranches(statement, revision)) collect(branch.statements, index);
      }
    };
    paragraphs.forEach((paragraph, index) => collect(statementsOf(paragraph), index));

    this.survivors = survivors(paragraphs.flatMap(statementsOf), this.revisions);
    this.removedProcedures = emptyProcedures(selection, {
      findings,
      survivors: this.survivors,
      generatedRanges,
      orphans,
    });
    const uses = sections.filter((section) => section.use && !this.removedProcedures.has(section));
    this.dissolvesDeclaratives = uses.length > 0 && uses.every((section) => orphans.has(section));
    this.boundary = boundaryOf(
      selection,
      findings.flatMap(({ io }) => io),
      this.survivors,
    );
    for (const diagnostic of this.boundary.diagnostics) this.diagnostics.push(diagnostic);
    for (const section of uses)
      if (section.use!.isGlobal && this.ioInNestedPrograms())
        this.say(messages.globalUse(section.name!), section);
  }

  private ioInNestedPrograms(): boolean {
    return this.model.program.nested.length > 0 && this.selection.matcher.patterns('files').length > 0;
  }

  private say(message: Message, at: Span): void {
    this.diagnostics.push({ ...message, ...placeOf(this.model.unit.tokens[at.start]!) });
  }

  private get sqlDeclarations(): SqlDeclaration[] {
    const { data } = this.model.program;
    return data
      .flatMap(({ entries, descriptions }) => [entries, ...descriptions.map((each) => each.entries)].flat())
      .filter((entry) => entry.kind === 'sql-declaration');
  }

  get remainingSql(): ExecSql[] {
    const declared = this.sqlDeclarations
      .filter((entry) => !this.removedSql.includes(entry))
      .map(({ statement }) => statement);
    return [...declared, ...this.survivors.filter((statement) => statement.kind === 'exec-sql')];
  }

  addUsage(usage: Usage): void {
    const { model, selection } = this;
    const { environment, procedure } = model.program;
    for (const statement of this.survivors) usage.addStatement(statement, model);
    usage.addNamesIn([environment.settings, procedure?.parameters, procedure?.returning], model);
    for (const section of model.procedures.sections) this.addUseSubjects(section, usage);

    const cursors = new Set(
      this.survivors.map((statement) => (statement.kind === 'exec-sql' ? statement.cursor : undefined)),
    );
    for (const entry of this.sqlDeclarations) {
      const { pattern } = selection.statement(entry.statement);
      if (!pattern || (entry.statement.cursor && cursors.has(entry.statement.cursor)))
        usage.addNamesIn(entry, model);
      else {
        this.removedSql.push(entry);
        this.removals.push({ what: 'statement', span: entry.statement, why: 'is I/O', pattern });
      }
    }
    // A business record that crossed the boundary keeps its layout.
    for (const item of [...this.boundary.filled, ...this.boundary.consumed]) {
      if (
        item.children.some((child) => !selection.variable(child)) &&
        /-STORAGE$|LINKAGE/.test(item.storage) &&
        !selection.variable(item)
      )
        usage.whole.add(item);
    }
  }

  /** A USE sentence that stays loses the files that go, as long as it has one left. */
  private addUseSubjects(section: Section, usage: Usage): void {
    const { model, selection } = this;
    const { use } = section;
    if (!use || this.removedProcedures.has(section) || this.dissolvesDeclaratives) return;
    const going = use.subjects.filter(
      (subject) =>
        selection.fileNamed(subject).pattern &&
        use.purpose === 'error' &&
        !usage.named.has(model.file(subject)!),
    );
    if (going.length < use.subjects.length) this.removedSubjects.push(...going);
    for (const subject of use.subjects)
      if (!this.removedSubjects.includes(subject)) usage.addReference(subject, model);
    for (const { name } of use.watched)
      for (const declared of model.candidates({ name, qualifiers: [] })) usage.add(declared);
  }

  planDeclarations(usage: Usage): void {
    const { model, selection } = this;
    const candidates = model.files.filter((file) => selection.file(file));
    // A file that stays, or a record that moves, may need more data, and that data more records.
    for (let known = -1; known !== usage.named.size;) {
      known = usage.named.size;
      this.files = planFiles(model, candidates, usage);
      const { removed, moved } = this.files;
      this.fates = planData(model, usage, {
        isRemovable: (declared) => selection.variable(declared) !== undefined,
        isAbandoned: (record) =>
          record.owner !== undefined && removed.has(record.owner) && !moved.has(record),
      });
    }
  }

  /** `declarations` are more entries for WORKING-STORAGE. */
  apply(edits: Edits, declarations: readonly NewLine[]): void {
    const { model, selection, removedProcedures: removed } = this;
    rewriteProcedures(
      model,
      { revisions: this.revisions, removed, emptyBranch: selection.matcher.rules.emptyBranch },
      edits,
    );
    if (this.dissolvesDeclaratives) dissolveDeclaratives(model, removed, this.names, edits);
    for (const span of [...this.removedSql, ...this.removedSubjects]) edits.remove(span);
    applyFates(this.fates, edits);
    const records = removeFiles(model, this.files, edits);
    addWorkingStorage(model.program, [...declareOutcomes(this.outcomes), ...declarations, ...records], edits);
    this.explainDeclarations();
  }

  private explainDeclarations(): void {
    const { selection, removals, files } = this;
    for (const procedure of this.removedProcedures) {
      const pattern = procedure.kind === 'paragraph' ? selection.paragraph(procedure) : undefined;
      if (procedure.header)
        removals.push({
          what: procedure.kind,
          span: procedure.header,
          why: pattern ? 'is I/O' : 'is left empty',
          pattern,
        });
    }
    for (const file of files.removed)
      removals.push({ what: 'file', span: file.control!, why: 'is I/O', pattern: selection.file(file) });
    for (const [file, hindrance] of files.hindered)
      this.say(messages.fileStays(file.name, hindrance), (file.control ?? file.description)!);
    for (const [declared, fate] of this.fates) {
      if (fate !== 'keep' && declared.entry)
        removals.push({ what: 'item', span: declared.entry, ...this.reasonFor(declared, fate === 'filler') });
    }
  }

  private reasonFor(declared: DataItem | ConditionName, isFiller: boolean): Pick<Removal, 'why' | 'pattern'> {
    const pattern = this.selection.variable(declared);
    if (pattern) return { why: isFiller ? 'is I/O; its bytes stay as FILLER' : 'is I/O', pattern };
    const record = recordOf(declared.kind === 'item' ? declared : declared.parent);
    const file = this.fates.get(record) === 'remove' ? record.owner : undefined;
    return file
      ? { why: `is part of an unused record of ${file.name}`, pattern: this.selection.file(file) }
      : { why: 'is left empty' };
  }

  /** `isDeclared` looks through all the programs of the unit. */
  interfaceOf(usage: Usage, isDeclared: (item: DataItem) => boolean): Interface {
    const listed = (items: ReadonlySet<DataItem>): string[] =>
      [
        ...new Set(
          [...items].flatMap((item) => {
            const isImplicit =
              item.storage === 'supplied' || (item.storage === 'unknown' && item.name?.includes(' '));
            return item.name !== undefined &&
              (isImplicit ? usage.named.has(item) && item.name !== 'RETURN-CODE' : isDeclared(item))
              ? [item.name]
              : [];
          }),
        ),
      ].sort();
    const generated = [...new Set(this.outcomes.map(({ item }) => item))];
    return {
      program: this.model.program.name,
      filled: [...listed(this.boundary.filled), ...generated],
      consumed: listed(this.boundary.consumed),
    };
  }

  hasRemoved(item: DataItem): boolean {
    return (this.fates.get(item) ?? 'keep') !== 'keep';
  }
}
