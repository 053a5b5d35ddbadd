/** Gives up on one statement, which then becomes code that throws. */
export class Untranslatable extends Error {}

export function decline(reason: string): never {
  throw new Untranslatable(reason);
}

/** Undefined when the translation is declined. */
export function attempt<Result>(translate: () => Result): Result | undefined {
  try {
    return translate();
  } catch (fault) {
    if (fault instanceof Untranslatable) return undefined;
    throw fault;
  }
}
