import type { DataItem } from '../../model/symbols.js';
import { AREA_B, type NewLine } from '../../rewrite/edits.js';
import type { FreshNames } from '../../rewrite/fresh-names.js';
import type { Cause } from './uses.js';
import { asName } from './operation-names.js';

/** The record that every call passes first. Its fields are named as they turn out to be needed. */
export class Request {
  readonly name: string;
  readonly operation: string;
  private outcomeName: string | undefined;
  private readonly outcomes = new Map<string | Cause, string>();
  private readonly fields = new Map<string | DataItem, { name: string; description: string }>();

  constructor(
    private readonly names: FreshNames,
    readonly quote: (text: string) => string,
  ) {
    this.name = names.make('IO-REQUEST');
    this.operation = names.make('IO-OPERATION');
  }

  get outcome(): string {
    return (this.outcomeName ??= this.names.make('IO-OUTCOME'));
  }

  get hasOutcome(): boolean {
    return this.outcomes.size > 0;
  }

  /** The condition name for an outcome such as OK or AT-END. */
  condition(event: string): string {
    return this.outcomeFor(event, () => this.names.make(`IO-${event}`));
  }

  /** The condition name that asks for a USE procedure. */
  failure(cause: Cause): string {
    return this.outcomeFor(cause, () =>
      this.names.make(asName(typeof cause === 'string' ? cause : cause.name), '-FAILED'),
    );
  }

  private outcomeFor(key: string | Cause, make: () => string): string {
    if (!this.outcomes.has(key)) this.outcomes.set(key, make());
    return this.outcomes.get(key)!;
  }

  field(key: string | DataItem, stem: string, description: string): string {
    if (!this.fields.has(key)) this.fields.set(key, { name: this.names.make(stem, '', 'IO-'), description });
    return this.fields.get(key)!.name;
  }

  /** The field that carries the value of an index, a register or a counter. */
  carrier(item: DataItem): string {
    const { name, size, picture, level, owner } = item;
    if (name === 'RETURN-CODE') return this.returnCode;
    const isNumber = level === 0 || picture?.category === 'numeric';
    return this.field(item, name!, isNumber ? `PIC ${owner ? '' : 'S'}9(9) COMP` : `PIC X(${size})`);
  }

  get returnCode(): string {
    return this.field('RETURN-CODE', 'RETURN-CODE', 'PIC S9(9) COMP');
  }

  /** Passed in place of what a call has no need of and may not be able to reach. */
  get unused(): string {
    return this.field('UNUSED', 'UNUSED', 'PIC X');
  }

  /** Its subordinate entries, for the copybook. */
  entries(): NewLine[] {
    const entry = (level: string, name: string, rest: string, indent = AREA_B): NewLine => ({
      text: `${level}  ${name.padEnd(34 - indent)} ${rest}.`,
      indent,
    });
    const conditions = [...this.outcomes.values()].map((name, index) =>
      entry('88', name, `VALUE ${this.quote(String(index + 1).padStart(3, '0'))}`, 2 * AREA_B),
    );
    return [
      entry('05', this.operation, 'PIC X(30)'),
      ...(this.hasOutcome ? [entry('05', this.outcome, 'PIC X(3)'), ...conditions] : []),
      ...[...this.fields.values()].map(({ name, description }) => entry('05', name, description)),
    ];
  }
}
