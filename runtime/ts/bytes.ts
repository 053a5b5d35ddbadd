export const toHex = (bytes: Uint8Array): string =>
  Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0').toUpperCase()).join('');

export function fromHex(hex: string): Uint8Array {
  if (hex.length % 2 !== 0 || /[^0-9a-f]/i.test(hex)) throw new RangeError(`"${hex}" is not hexadecimal`);
  return Uint8Array.from(hex.match(/../g) ?? [], (pair) => parseInt(pair, 16));
}

export const matchesAt = (bytes: Uint8Array, at: number, pattern: Uint8Array): boolean =>
  pattern.length > 0 && pattern.every((byte, index) => bytes[at + index] === byte);

/** The length of `bytes` when the pattern is not there. */
export function find(bytes: Uint8Array, pattern: Uint8Array): number {
  let at = 0;
  while (at < bytes.length && !matchesAt(bytes, at, pattern)) at++;
  return at;
}
