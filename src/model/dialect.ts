export const DIALECTS = ['ibm', 'mf', 'gnu'] as const;
export type Dialect = (typeof DIALECTS)[number];

/** The fewest bytes that hold every value of so many digits. */
export function fewestBytes(digits: number, isSigned: boolean): number {
  return Math.ceil((digits * Math.log2(10) + (isSigned ? 1 : 0)) / 8);
}

export function binaryBytes(digits: number, isSigned: boolean, dialect: Dialect): number {
  if (dialect === 'mf') return fewestBytes(digits, isSigned);
  if (dialect === 'gnu' && digits <= 2) return 1;
  return digits <= 4 ? 2 : digits <= 9 ? 4 : 8;
}

export const pointerBytes = (dialect: Dialect): number => (dialect === 'gnu' ? 8 : 4);

/** The boundary of a SYNCHRONIZED item. IBM puts even doublewords of binary on a fullword. */
export function boundary(size: number, isDouble: boolean, dialect: Dialect): number {
  if (dialect === 'mf') return 1;
  return dialect === 'ibm' && !isDouble ? Math.min(size, 4) : size;
}
