package cobol.runtime;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;

/** A record, or a group within one. */
public abstract class Group extends Field {
  /** Holds a record's bytes in JSON, when its members do not account for them all. */
  private static final String BYTES_KEY = "$bytes";

  /** The length that it was read with, if that is more than it uses. */
  private int paddedLength;

  protected Group(Slot slot, int byteLength) {
    super(slot, byteLength);
  }

  @SuppressWarnings("unchecked") // specialized() gives the class itself or a subclass.
  protected static <T extends Group> T readBytes(T blank, byte[] bytes) {
    Slot slot = blank.slot();
    if (bytes.length > slot.storage.length) {
      throw slot.error(bytes.length + " bytes are given, but the record has " + slot.storage.length);
    }
    slot.write(0, bytes);
    Group record = blank.specialized();
    int needed = record.usedLength();
    if (bytes.length < needed) {
      throw slot.error(bytes.length + " bytes are given, but the record needs " + needed);
    }
    record.paddedLength = bytes.length > needed ? bytes.length : 0;
    return (T) record;
  }

  @SuppressWarnings("unchecked") // As for readBytes.
  protected static <T extends Group> T readJson(T blank, String text) {
    Group base = blank;
    Map<?, ?> values = base.objectIn(Json.parse(text));
    Object hex = values.remove(BYTES_KEY);
    int paddedLength = 0;
    if (hex == null) {
      base.initialize();
    } else {
      paddedLength = readBytes(base, Bytes.HEX.parseHex(hex.toString())).paddedLength;
    }
    // The type code says which members the rest are.
    base.assignKnown(values);
    Group record = base.specialized();
    record.paddedLength = paddedLength;
    if (hex == null) {
      record.initialize();
    }
    record.assignJson(values);
    return (T) record;
  }

  /** The same bytes, as the subclass that the type code calls for. */
  public Group specialized() {
    return this;
  }

  /** The place of a part. */
  public Slot at(String name, int offset) {
    return slot.at(name, offset);
  }

  @Override
  public boolean isGroup() {
    return true;
  }

  @Override
  public void initialize() {
    memberParts().values().forEach(part -> part.get().initialize());
  }

  @Override
  public byte[] toBytes() {
    return slot.read(Math.max(usedLength(), paddedLength));
  }

  /** The members alone. */
  @Override
  public Map<String, Object> toJsonValue() {
    Map<String, Object> values = new LinkedHashMap<>();
    memberParts().forEach((name, part) -> values.put(name, part.get().toJsonValue()));
    return values;
  }

  /** JSON text from which fromJson gives the same bytes. */
  public String toJson() {
    Map<String, Object> values = toJsonValue();
    String hex = Bytes.HEX.formatHex(toBytes());
    if (!hex.equals(rebuiltFrom(values))) {
      values.put(BYTES_KEY, hex);
    }
    return Json.write(values);
  }

  @Override
  public void assignJson(Object json) {
    Map<?, ?> values = objectIn(json);
    Map<String, Supplier<Part>> parts = memberParts();
    for (Object name : values.keySet()) {
      if (!parts.containsKey(name)) {
        throw slot.error("there is no member \"" + name + "\"");
      }
    }
    assignKnown(values);
  }

  protected abstract void describe(Members members);

  /** Less than its length when a table of variable length is not full. */
  protected int usedLength() {
    return byteLength;
  }

  /** Null when a value, such as binary beyond its picture, can be read but not written. */
  private String rebuiltFrom(Map<String, Object> values) {
    Group blank = (Group) snapshot();
    blank.setBytes(new byte[0]);
    blank.paddedLength = 0;
    try {
      blank.initialize();
      blank.assignJson(values);
      return Bytes.HEX.formatHex(blank.toBytes());
    } catch (DataException unwritable) {
      return null;
    }
  }

  private void assignKnown(Map<?, ?> values) {
    for (Map.Entry<String, Supplier<Part>> member : memberParts().entrySet()) {
      if (values.containsKey(member.getKey())) {
        member.getValue().get().assignJson(values.get(member.getKey()));
      }
    }
  }

  private Map<String, Supplier<Part>> memberParts() {
    Members members = new Members();
    describe(members);
    return members.parts;
  }

  private Map<?, ?> objectIn(Object json) {
    if (json instanceof Map<?, ?> values) {
      return values;
    }
    throw slot.error("an object is expected");
  }
}
