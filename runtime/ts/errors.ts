/** Bytes, or a value for them, that a field cannot hold. */
export class DataError extends Error {
  override readonly name = 'DataError';

  constructor(
    readonly field: string,
    /** From the start of the record, which is 0. */
    readonly offset: number,
    problem: string,
  ) {
    super(`${field} at offset ${offset}: ${problem}`);
  }
}

/** A statement that has to be written by hand. */
export class UntranslatedError extends Error {
  override readonly name = 'UntranslatedError';

  constructor(readonly cobol: string) {
    super(`not translated: ${cobol}`);
  }
}
