import { error, type Message, warning } from '../source/diagnostic.js';
import { LIMITS } from '../source/limits.js';

const suggestion = (near: string | undefined): string | undefined => near && `did you mean ${near}?`;

export const messages = {
  unresolved: (name: string, near?: string): Message =>
    error('unresolved-name', `${name} is not declared`, suggestion(near)),
  unresolvedProcedure: (name: string, near?: string): Message =>
    error('unresolved-name', `there is no paragraph or section ${name}`, suggestion(near)),
  ambiguous: (name: string, lines: readonly string[]): Message =>
    error(
      'ambiguous-name',
      `${name} is ambiguous: it is declared at ${lines.join(' and ')}`,
      'qualify it with OF',
    ),
  headerAsOperand: (name: string): Message =>
    error(
      'syntax',
      `${name} is read as an operand of the statement before it`,
      'is a period missing before this paragraph?',
    ),
  badPicture: (text: string, cause: string): Message =>
    error('bad-picture', `${text} is not a valid picture: ${cause}`),
  noPicture: (name: string): Message =>
    error('no-picture', `${name} has neither a PICTURE nor subordinate items`),
  groupWithPicture: (name: string): Message =>
    error('bad-level', `${name} has a PICTURE, so it cannot have subordinate items`),
  orphanCondition: (name: string): Message => error('bad-level', `condition ${name} follows no data item`),
  orphanItem: (name: string): Message => error('bad-level', `${name} has no level 01 entry above it`),
  unevenLevel: (name: string, level: number): Message =>
    warning(
      'uneven-level',
      `level ${level} of ${name} matches no level above it; it is taken as a sibling of the deeper item`,
    ),
  badRedefines: (name: string): Message =>
    error(
      'bad-redefines',
      `${name} is not an earlier item of the same level, so it cannot be redefined here`,
    ),
  badCount: (): Message => error('bad-occurs', 'the count of this OCCURS is not a positive whole number'),
  countsReversed: (minimum: number, maximum: number): Message =>
    error('bad-occurs', `the least count, ${minimum}, is above the greatest, ${maximum}`),
  renamesOutside: (name: string): Message =>
    error('bad-renames', `${name} renames something that is not in the record before it`),
  renamesBackwards: (first: string, last: string): Message =>
    error('bad-renames', `${last} comes before ${first}, so it cannot end the range`),
  usageNeedsNumber: (name: string): Message =>
    error('bad-usage', `${name} is binary or packed, so its PICTURE must be numeric`),
  tooManyDigits: (name: string, most: number): Message =>
    error('bad-usage', `${name} is binary, so it can have at most ${most} digits`),
  tooLarge: (name: string): Message =>
    error('limit-item-size', `${name} is larger than the limit of ${LIMITS.itemBytes} bytes`),
};
