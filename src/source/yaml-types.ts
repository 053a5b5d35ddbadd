import * as z from 'zod/mini';

/** A list of names, or one name alone. */
export const nameList = z.union([z.array(z.string()), z.string()], {
  error: 'must be a name or a list of names',
});

/** `key: A, B` is a list to anyone but YAML. */
export const asList = (value: string | string[] | undefined): string[] =>
  typeof value === 'string'
    ? value
        .split(',')
        .map((name) => name.trim())
        .filter(Boolean)
    : (value ?? []);
