import { seedOf } from '../replies/random.js';

const RESPONSES: Readonly<Record<string, number>> = {
  NORMAL: 0,
  ERROR: 1,
  EOF: 4,
  EODS: 5,
  EOC: 6,
  TERMIDERR: 11,
  FILENOTFOUND: 12,
  DSIDERR: 12,
  NOTFND: 13,
  DUPREC: 14,
  DUPKEY: 15,
  INVREQ: 16,
  IOERR: 17,
  NOSPACE: 18,
  NOTOPEN: 19,
  ENDFILE: 20,
  ILLOGIC: 21,
  LENGERR: 22,
  QZERO: 23,
  QBUSY: 25,
  ITEMERR: 26,
  PGMIDERR: 27,
  TRANSIDERR: 28,
  ENDDATA: 29,
  MAPFAIL: 36,
  QIDERR: 44,
  SYSIDERR: 53,
  NOTAUTH: 70,
  DISABLED: 84,
};

/** The number of a DFHRESP or DFHVALUE name. A rare name gets a number of its own that is not IBM's. */
export const cicsNumber = (name: string): number => RESPONSES[name] ?? 1000 + (seedOf(name) % 9000);

/** The character of each attention key, by its name in HANDLE AID. */
export const ATTENTION_KEYS: Readonly<Record<string, string>> = {
  ENTER: "'",
  CLEAR: '_',
  PA1: '%',
  PA2: '>',
  PA3: ',',
  ...Object.fromEntries([...'123456789:#@ABCDEFGHI\xa2.<'].map((key, index) => [`PF${index + 1}`, key])),
};

/** The byte that stands for a name of DFHAID or DFHBMSCA. Attributes need only differ from each other. */
export const suppliedByte = (name: string, position: number): number =>
  name === 'DFHNULL' ? 0 : (ATTENTION_KEYS[name.slice(3)]?.charCodeAt(0) ?? 0xb0 + position);
