// Pages are dealt out to numbered script files, so that no member's name becomes a file name.
import { Sql, type Value } from '../estate/store/database.js';
import type { Pages } from './pages.js';

export const DATA_FOLDER = 'data';
/** The function that a data file calls with its pages, compressed. */
export const RECEIVER = 'reengPages';

export type PageId = string | number;

/** FNV-1a. */
function hash(text: string): number {
  let value = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) value = Math.imul(value ^ text.charCodeAt(at), 0x01000193);
  return value >>> 0;
}

export const keyOf = (kind: keyof Pages, id: PageId, part: PageId = ''): string =>
  JSON.stringify([kind, String(id), String(part)]);

/** The overview has a file to itself. The answers about one subject, which are wanted together, share one. */
export const shelfOf = (kind: keyof Pages, id: PageId, part: PageId, shelves: number): number =>
  kind === 'overview' ? 0 : 1 + (hash(keyOf(kind, id, kind === 'answer' ? '' : part)) % (shelves - 1));

export const shelfName = (shelf: number): string => `${String(shelf).padStart(4, '0')}.js`;

export const answerId = (query: string, values: readonly Value[]): [id: string, part: string] => [
  JSON.stringify(values),
  `${hash(query)} ${query.length}`,
];

/** An index that only reads, and whose answers come from a function. */
export function sqlOver(answer: (query: string, values: Value[]) => unknown[]): Sql {
  const prepare = (query: string): object => ({ all: (values: Value[]) => answer(query, values) });
  return new Sql({ prepare } as unknown as ConstructorParameters<typeof Sql>[0]);
}
