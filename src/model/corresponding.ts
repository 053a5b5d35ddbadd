import type { Initialize } from '../syntax/tree/index.js';
import { type DataItem, isGroup } from './symbols.js';

const isAddress = ({ usage }: DataItem): boolean => usage === 'index' || usage.endsWith('pointer');
const takesPart = (item: DataItem): boolean =>
  item.name !== undefined && !item.redefines && !item.table && !isAddress(item);

export const isNumeric = (item: DataItem): boolean =>
  !isGroup(item) &&
  (item.picture ? item.picture.category === 'numeric' || item.usage === 'comp-x' : !isAddress(item));

/** The pairs of subordinates that CORRESPONDING relates. */
export function correspondingPairs(
  source: DataItem,
  target: DataItem,
  isArithmetic: boolean,
): [DataItem, DataItem][] {
  const targets = new Map(target.children.filter(takesPart).map((child) => [child.name, child]));
  return source.children.filter(takesPart).flatMap((from): [DataItem, DataItem][] => {
    const to = targets.get(from.name);
    if (!to) return [];
    if (isGroup(from) && isGroup(to)) return correspondingPairs(from, to, isArithmetic);
    return !isArithmetic || (isNumeric(from) && isNumeric(to)) ? [[from, to]] : [];
  });
}

/** The elementary items that INITIALIZE sets within one of its targets. */
export function initializedItems(target: DataItem, statement: Initialize): DataItem[] {
  const { withFiller, toValue, replacing, toDefault } = statement;
  const setsAll = toDefault || (toValue === undefined && replacing.length === 0);
  const isSet = (item: DataItem): boolean => {
    const category = isNumeric(item) ? 'NUMERIC' : item.picture?.category.toUpperCase();
    const hasValue = item.value !== undefined && (toValue === 'ALL' || toValue === category);
    return setsAll || hasValue || replacing.some((phrase) => phrase.category === category);
  };
  const below = (item: DataItem): DataItem[] => {
    if (item.children.length === 0) return isSet(item) ? [item] : [];
    return item.children
      .filter(
        (child) =>
          !child.redefines && !isAddress(child) && (withFiller || child.name !== undefined || isGroup(child)),
      )
      .flatMap(below);
  };
  return below(target);
}
