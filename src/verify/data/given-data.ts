import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join, parse } from 'node:path';
import { refuse, wholeFile } from '../../source/diagnostic.js';
import { VERIFY_LIMITS } from '../limits.js';
import { messages } from '../messages.js';

export interface DataOptions {
  /** A folder whose files are matched to the program's by name. */
  data?: string;
  /** Paths by DD name, assigned path or SELECT name. */
  dd: ReadonlyMap<string, string>;
}

function guarded<Result>(path: string, read: () => Result): Result {
  try {
    return read();
  } catch (fault) {
    const { code, message } = fault as NodeJS.ErrnoException;
    const causes: Record<string, string> = {
      ENOENT: 'there is no such file or folder',
      EISDIR: 'it is a folder',
      EACCES: 'permission is denied',
    };
    return refuse(messages.cannotReadData(causes[code ?? ''] ?? message), wholeFile(path));
  }
}

export function readData(path: string): Buffer {
  if (guarded(path, () => statSync(path).size) > VERIFY_LIMITS.fileBytes)
    refuse(messages.dataTooLarge(VERIFY_LIMITS.fileBytes / 2 ** 20), wholeFile(path));
  return guarded(path, () => readFileSync(path));
}

/** Which of the user's files is meant for which of the program's. */
export class GivenData {
  readonly unusedNames: Set<string>;
  private readonly entries: string[];

  constructor(private readonly options: DataOptions) {
    const { data, dd } = options;
    this.unusedNames = new Set(dd.keys());
    for (const path of dd.values()) guarded(path, () => statSync(path));
    const listed =
      data === undefined ? [] : guarded(data, () => readdirSync(data, { recursive: true, encoding: 'utf8' }));
    this.entries = listed
      .filter((entry) => statSync(join(data!, entry), { throwIfNoEntry: false })?.isFile())
      .sort();
  }

  /** `name` is what the file is assigned to; `aliases` are other names that a user may know it by. */
  find(name: string, aliases: readonly string[]): string | undefined {
    const { data, dd } = this.options;
    const last = basename(name.replaceAll('\\', '/'));
    for (const wanted of [name, last, ...aliases]) {
      const key = dd.has(wanted)
        ? wanted
        : [...dd.keys()].find((each) => each.toUpperCase() === wanted.toUpperCase());
      if (key === undefined) continue;
      this.unusedNames.delete(key);
      return dd.get(key);
    }
    const tests: ((entry: string) => boolean)[] = [
      (entry) => entry === join(name),
      (entry) => basename(entry).toUpperCase() === last.toUpperCase(),
      ...[last, ...aliases].map(
        (wanted) => (entry: string) =>
          parse(entry).name.toUpperCase() === wanted.toUpperCase() && !/\.\d+$/.test(entry),
      ),
    ];
    const found = tests.map((test) => this.entries.filter(test)).find(({ length }) => length > 0) ?? [];
    if (found.length > 1) refuse(messages.ambiguousData(name, found), wholeFile(data!));
    return found[0] && join(data!, found[0]);
  }
}
