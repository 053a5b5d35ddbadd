import { createHash } from 'node:crypto';
import type { LayoutItem } from './stored.js';

/** Equal for equal layouts, so that a record that a thousand programs copy is stored once. */
export function digestOf(items: readonly LayoutItem[]): string {
  let text = '';
  let file: string | null = null;
  for (const item of items) {
    if (item.file !== file) text += `${(file = item.file)}\n`;
    text += `${item.parent} ${item.level} ${item.name} ${item.offset} ${item.size} ${item.occurs} ${item.type} ${item.redefines} ${item.line}\n`;
  }
  return createHash('sha1').update(text).digest('base64');
}
