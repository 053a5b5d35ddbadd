import { fromHex, toHex } from './bytes.js';
import { Field, type Json } from './field.js';
import type { Slot } from './slot.js';
import type { Table } from './table.js';

/** The parts that make up a group's value, by their names in JSON. Views and FILLER are not among them. */
export class Members {
  readonly parts = new Map<string, () => Field | Table<Field>>();

  /** Each is looked up when it is needed, since a counter before it may move it. */
  add(name: string, part: () => Field | Table<Field>): void {
    this.parts.set(name, part);
  }

  remove(name: string): void {
    this.parts.delete(name);
  }
}

/** Holds a record's bytes in JSON, when its members do not account for them all. */
const BYTES_KEY = '$bytes';

/** A record, or a group within one. */
export abstract class Group extends Field {
  /** The length that it was read with, if that is more than it uses. */
  private paddedLength = 0;

  protected static readBytes<Type extends Group>(blank: Type, bytes: Uint8Array): Type {
    const { slot } = blank;
    if (bytes.length > slot.storage.length)
      throw slot.error(`${bytes.length} bytes are given, but the record has ${slot.storage.length}`);
    slot.storage.set(bytes);
    const record = blank.specialized();
    const needed = record.usedLength();
    if (bytes.length < needed)
      throw slot.error(`${bytes.length} bytes are given, but the record needs ${needed}`);
    if (bytes.length > needed) record.paddedLength = bytes.length;
    return record as Type;
  }

  protected static readJson<Type extends Group>(blank: Type, text: string): Type {
    const { [BYTES_KEY]: hex, ...values } = blank.objectIn(JSON.parse(text) as Json);
    let record: Group = blank;
    if (typeof hex === 'string') record = Group.readBytes(blank, fromHex(hex));
    else blank.initialize();
    // The type code says which members the rest are.
    const { paddedLength } = record;
    for (const [name, part] of blank.memberParts())
      if (Object.hasOwn(values, name)) part().assignJson(values[name]!);
    record = blank.specialized();
    record.paddedLength = paddedLength;
    if (hex === undefined) record.initialize();
    record.assignJson(values);
    return record as Type;
  }

  /** The same bytes, as the subclass that the type code calls for. */
  specialized(): Group {
    return this;
  }

  /** The place of a part. */
  at(name: string, offset: number): Slot {
    return this.slot.at(name, offset);
  }

  override isGroup(): boolean {
    return true;
  }

  override initialize(): void {
    for (const part of this.memberParts().values()) part().initialize();
  }

  override toBytes(): Uint8Array {
    const { storage, offset } = this.slot;
    return storage.slice(offset, offset + Math.max(this.usedLength(), this.paddedLength));
  }

  /** The members alone. */
  toJSON(): { [key: string]: Json } {
    return Object.fromEntries(Array.from(this.memberParts(), ([name, part]) => [name, part().toJSON()]));
  }

  /** JSON text from which fromJson gives the same bytes. */
  toJson(): string {
    const values = this.toJSON();
    const hex = toHex(this.toBytes());
    const blank = this.snapshot() as Group;
    blank.rawBytes.fill(this.slot.encoding.space);
    blank.paddedLength = 0;
    let isExact = false;
    try {
      blank.initialize();
      blank.assignJson(values);
      isExact = toHex(blank.toBytes()) === hex;
    } catch {
      // A value, such as binary beyond its picture, can be read but not written. The bytes then carry it.
    }
    return JSON.stringify(isExact ? values : { ...values, [BYTES_KEY]: hex });
  }

  assignJson(json: Json): void {
    const values = this.objectIn(json);
    const parts = this.memberParts();
    const stranger = Object.keys(values).find((name) => !parts.has(name));
    if (stranger !== undefined) throw this.slot.error(`there is no member "${stranger}"`);
    for (const [name, part] of parts) if (Object.hasOwn(values, name)) part().assignJson(values[name]!);
  }

  protected abstract describe(members: Members): void;

  /** Less than its length when a table of variable length is not full. */
  protected usedLength(): number {
    return this.byteLength;
  }

  private memberParts(): Members['parts'] {
    const members = new Members();
    this.describe(members);
    return members.parts;
  }

  private objectIn(json: Json): { [key: string]: Json } {
    if (typeof json !== 'object' || json === null || Array.isArray(json))
      throw this.slot.error('an object is expected');
    return json;
  }
}
