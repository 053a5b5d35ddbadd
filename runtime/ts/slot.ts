import type { Encoding } from './encoding.js';
import { DataError } from './errors.js';

/** Where a field lies. Fields are views: all those of a record share its bytes. */
export class Slot {
  constructor(
    readonly name: string,
    readonly storage: Uint8Array,
    readonly offset: number,
    readonly encoding: Encoding,
  ) {}

  /** New storage, full of spaces. */
  static blank(name: string, length: number, encoding: Encoding): Slot {
    return new Slot(name, new Uint8Array(length).fill(encoding.space), 0, encoding);
  }

  at(name: string, offset: number): Slot {
    return new Slot(name, this.storage, this.offset + offset, this.encoding);
  }

  error(problem: string): DataError {
    return new DataError(this.name, this.offset, problem);
  }
}
