package cobol.runtime;

import java.util.Arrays;

/** STRING. */
public final class Joiner {
  private final Field target;
  private final NumberField pointer;
  private int at;
  private boolean hasOverflowed;

  public Joiner(Field target) {
    this(target, null);
  }

  public Joiner(Field target, NumberField pointer) {
    this.target = target;
    this.pointer = pointer;
    at = pointer == null ? 0 : pointer.toInt() - 1;
    hasOverflowed = at < 0 || at >= target.byteLength;
  }

  /** DELIMITED BY SIZE. */
  public Joiner append(Object source) {
    return write(bytesOf(source));
  }

  public Joiner appendUntil(Object source, Object delimiter) {
    byte[] bytes = bytesOf(source);
    return write(Arrays.copyOf(bytes, Bytes.find(bytes, bytesOf(delimiter))));
  }

  /** False on overflow. */
  public boolean finish() {
    if (pointer != null) {
      pointer.set(at + 1);
    }
    return !hasOverflowed;
  }

  private byte[] bytesOf(Object operand) {
    // A number is sent as it is stored, with its sign.
    Value value = operand instanceof NumberField number ? number.slice(1) : Value.of(operand);
    return value.charactersIn(target.slot.encoding, 0);
  }

  private Joiner write(byte[] bytes) {
    if (!hasOverflowed) {
      int count = Math.min(bytes.length, target.byteLength - at);
      target.slot.write(at, Arrays.copyOf(bytes, count));
      at += count;
      hasOverflowed = count < bytes.length;
    }
    return this;
  }
}
