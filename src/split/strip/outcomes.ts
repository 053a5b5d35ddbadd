import { AREA_B, type NewLine } from '../../rewrite/edits.js';
import type { FreshNames } from '../../rewrite/fresh-names.js';

/** A generated item that stands for how removed I/O ended, or one condition name of it. */
export interface Outcome {
  /** The file, subroutine or interface. */
  subject: string;
  item: string;
  /** Undefined for an item that holds the number of a handler. */
  condition?: string;
}

/** Names the items and conditions that take the place of AT END, INVALID KEY, USE and the like. */
export class Outcomes {
  private readonly items = new Map<string, string>();
  private readonly known = new Map<string, Outcome>();

  constructor(private readonly names: FreshNames) {}

  /** `event` is the end of the name, such as AT-END. Events of the same name differ by `variant`. */
  condition(subject: string, event: string, variant = ''): Outcome {
    const stem = subject.replace(/[^\p{L}\p{N}]+/gu, '-').replace(/^-/, '') || 'IO';
    if (!this.items.has(subject)) this.items.set(subject, this.names.make(stem, '-OUTCOME'));
    return this.once(`${subject} ${event} ${variant}`, () => ({
      subject,
      item: this.items.get(subject)!,
      condition: this.names.make(stem, `-${event}`),
    }));
  }

  handlerChoice(): Outcome {
    return this.once('handler', () => ({ subject: 'CICS', item: this.names.make('CICS-HANDLER-TAKEN') }));
  }

  private once(key: string, make: () => Outcome): Outcome {
    if (!this.known.has(key)) this.known.set(key, make());
    return this.known.get(key)!;
  }
}

/** Each item starts out as "nothing special happened". */
export function declareOutcomes(outcomes: readonly Outcome[]): NewLine[] {
  const distinct = [...new Set(outcomes)];
  const lines = [...new Set(distinct.map(({ item }) => item))].flatMap((item): NewLine[] => {
    const conditions = distinct
      .filter((outcome) => outcome.item === item)
      .flatMap(({ condition }) => condition ?? []);
    return [
      { text: `01  ${item.padEnd(30)} PIC 99 VALUE 0.`, indent: 0 },
      ...conditions.map((name, index) => ({
        text: `88  ${name.padEnd(26)} VALUE ${index + 1}.`,
        indent: AREA_B,
      })),
    ];
  });
  return lines.length > 0
    ? [{ text: 'How the removed I/O ended; 0 is success.', indent: 0, isComment: true }, ...lines]
    : [];
}
