import type { Evidence } from '../model.js';
import type { Namespace } from '../names.js';
import type { Code } from './code-tests.js';
import type { Occurrence } from './subject.js';

/** An accessor of a class. */
export interface Member extends Occurrence {
  name: string;
  owner: RecordClass;
  /** From the start of the owner. */
  offset: number;
  /** Set for a group that has a class. */
  type: RecordClass | undefined;
  /** Whether other members hold the same bytes, so that it is left out of JSON and of INITIALIZE. */
  isView: boolean;
}

/** A class, with the items behind it. `item` is the first of them; for a subclass, the alternative. */
export interface RecordClass extends Occurrence {
  name: string;
  occurrences: Occurrence[];
  /** Whether it stands for a whole record somewhere, and so can be made from bytes. */
  isRecord: boolean;
  members: Member[];
  names: Namespace;
  evidence: Evidence[];
  superclass: RecordClass | undefined;
  subclasses: RecordClass[];
  /** In a superclass: the type code, and the members whose bytes the subclasses give a meaning. */
  typeCode: { member: Member; body: Member[] } | undefined;
  /** In a subclass: the values that choose it. Undefined stands for all that choose no other. */
  codes: (Code | undefined)[];
}

export const classFor = (superclass: RecordClass, code: Code | undefined): RecordClass =>
  superclass.subclasses.find(({ codes }) => codes.includes(code)) ??
  superclass.subclasses.find(({ codes }) => codes.includes(undefined)) ??
  superclass;
