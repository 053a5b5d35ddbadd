import { Literal } from './literal.js';
import type { Operand, Value } from './value.js';

/** An EXEC CICS or EXEC DLI command. The port reads and sets the fields among its options. */
export class Command {
  readonly options: { name: string; values: Value[] }[] = [];

  constructor(readonly verb: string) {}

  with(name: string, ...values: Operand[]): this {
    this.options.push({ name, values: values.map(Literal.of) });
    return this;
  }
}
