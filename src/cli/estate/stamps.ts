import { statSync } from 'node:fs';

/** Changes whenever the file may have. Undefined when there is no file. */
export function stampOf(path: string): string | undefined {
  try {
    const { size, mtimeMs, ctimeMs } = statSync(path);
    return `${size} ${mtimeMs} ${ctimeMs}`;
  } catch {
    return undefined;
  }
}
