package cobol.runtime;

import java.util.Arrays;

/** Where a field lies. Fields are views: all those of a record share its bytes. */
public final class Slot {
  final String name;
  final byte[] storage;
  final int offset;
  final Encoding encoding;

  Slot(String name, byte[] storage, int offset, Encoding encoding) {
    this.name = name;
    this.storage = storage;
    this.offset = offset;
    this.encoding = encoding;
  }

  /** New storage, full of spaces. */
  public static Slot blank(String name, int length, Encoding encoding) {
    return new Slot(name, Bytes.padded(new byte[0], length, encoding.space), 0, encoding);
  }

  public Slot at(String part, int distance) {
    return new Slot(part, storage, offset + distance, encoding);
  }

  byte[] read(int length) {
    return Arrays.copyOfRange(storage, offset, offset + length);
  }

  void write(int at, byte[] bytes) {
    System.arraycopy(bytes, 0, storage, offset + at, bytes.length);
  }

  DataException error(String problem) {
    return new DataException(name, offset, problem);
  }
}
