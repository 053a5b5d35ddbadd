import { join } from 'node:path';
import type { Label } from '../../estate/query/kinds.js';
import { asUsageError } from '../exit.js';
import { kindOf, readBytes } from '../files.js';

const NAMES = ['labels.yaml', 'labels.yml'];

/** The first labels.yaml in these folders. */
export const findLabelFile = (folders: readonly string[]): string | undefined =>
  folders
    .flatMap((folder) => NAMES.map((name) => join(folder, name)))
    .find((path) => kindOf(path) === 'file');

export async function labelsIn(path: string): Promise<Label[]> {
  const { readLabels } = await import('../../estate/labels.js');
  return asUsageError(() => readLabels(path, readBytes(path)));
}
