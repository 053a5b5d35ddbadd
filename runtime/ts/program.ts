import type { Encoding } from './encoding.js';
import { UntranslatedError } from './errors.js';
import { TextField } from './field.js';
import { Slot } from './slot.js';
import type { Operand } from './value.js';

/** Unwinds the paragraphs being performed. */
export class ProgramExit extends Error {
  constructor(readonly endsRun: boolean) {
    super(endsRun ? 'STOP RUN' : 'GOBACK');
  }
}

/** The storage and paragraphs of one COBOL program. */
export abstract class Program {
  private readonly paragraphIndexes = new Map<string, number>();
  private readonly paragraphBodies: (() => unknown)[] = [];

  constructor(readonly encoding: Encoding) {}

  /** Runs the procedure division. True if it ended with STOP RUN, so that a caller should stop too. */
  run(): boolean {
    try {
      this.procedureDivision();
      return false;
    } catch (signal) {
      if (signal instanceof ProgramExit) return signal.endsRun;
      throw signal;
    }
  }

  /** PERFORM of a range with GO TO in it. A paragraph returns the name of the one that it goes to, if any. */
  perform(first: string, last: string): void {
    const end = this.paragraphIndexes.get(last);
    for (let at = this.paragraphIndexes.get(first)!; at < this.paragraphBodies.length;) {
      const target = this.paragraphBodies[at]!();
      if (typeof target === 'string') at = this.paragraphIndexes.get(target)!;
      else if (at++ === end) return;
    }
    this.goBack();
  }

  goBack(): void {
    throw new ProgramExit(false);
  }

  stopRun(): void {
    throw new ProgramExit(true);
  }

  untranslated(cobol: string): void {
    throw new UntranslatedError(cobol);
  }

  /** A literal as a field. */
  textOf(operand: Operand): TextField {
    return TextField.of(operand, this.encoding);
  }

  /** The line that DISPLAY shows. */
  lineOf(...operands: Operand[]): string {
    return operands.join('');
  }

  /** Unlike `&&`, it has every one of them worked out. */
  allOf(...outcomes: boolean[]): boolean {
    return outcomes.every(Boolean);
  }

  protected abstract procedureDivision(): void;

  protected allocate(name: string, length: number): Slot {
    return Slot.blank(name, length, this.encoding);
  }

  /** Declares the next paragraph, for `perform`. */
  protected paragraph(name: string, body: () => unknown): void {
    this.paragraphIndexes.set(name, this.paragraphBodies.push(body) - 1);
  }

  /** The same for one that may GO TO another. */
  protected jumpingParagraph(name: string, body: () => string | null): void {
    this.paragraph(name, body);
  }
}
