package cobol.runtime;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** UNSTRING. */
public final class Splitter {
  private record Delimiter(byte[] pattern, boolean isAll) {}

  private static final Delimiter NONE = new Delimiter(new byte[0], false);

  private final byte[] bytes;
  private final Encoding encoding;
  private final NumberField pointer;
  private final List<Delimiter> delimiters = new ArrayList<>();
  private final boolean startsOutside;
  private int at;
  private int filled;

  public Splitter(Field source) {
    this(source, null);
  }

  public Splitter(Field source, NumberField pointer) {
    this.pointer = pointer;
    bytes = source.rawBytes();
    encoding = source.slot.encoding;
    at = pointer == null ? 0 : pointer.toInt() - 1;
    startsOutside = at < 0 || at >= bytes.length;
  }

  public Splitter by(Object delimiter) {
    return delimit(delimiter, false);
  }

  public Splitter byAll(Object delimiter) {
    return delimit(delimiter, true);
  }

  public Splitter into(Field target) {
    return into(target, null, null);
  }

  public Splitter into(Field target, Field delimiterTarget, NumberField count) {
    int start = at;
    if (startsOutside || start >= bytes.length) {
      return this;
    }
    boolean hasSignByte = target instanceof NumberField number && number.format instanceof Zoned zoned && zoned.isSeparate;
    int end = delimiters.isEmpty() ? Math.min(bytes.length, start + target.byteLength - (hasSignByte ? 1 : 0)) : start;
    while (!delimiters.isEmpty() && end < bytes.length && delimiterAt(end) == NONE) {
      end++;
    }
    Delimiter found = delimiterAt(end);
    at = end + found.pattern.length;
    while (found.isAll && Bytes.matchAt(bytes, at, found.pattern)) {
      at += found.pattern.length;
    }

    target.set(TextField.of(Arrays.copyOfRange(bytes, start, end), encoding));
    if (delimiterTarget != null) {
      delimiterTarget.set(TextField.of(found.pattern, encoding));
    }
    if (count != null) {
      count.set(end - start);
    }
    filled++;
    return this;
  }

  /** Adds the count of the fields filled so far. */
  public Splitter tallying(NumberField counter) {
    counter.add(filled);
    return this;
  }

  /** False on overflow. */
  public boolean finish() {
    if (pointer != null) {
      pointer.set(at + 1);
    }
    return !startsOutside && at >= bytes.length;
  }

  private Delimiter delimiterAt(int place) {
    return delimiters.stream().filter(each -> Bytes.matchAt(bytes, place, each.pattern)).findFirst().orElse(NONE);
  }

  private Splitter delimit(Object delimiter, boolean isAll) {
    delimiters.add(new Delimiter(Value.of(delimiter).charactersIn(encoding, 0), isAll));
    return this;
  }
}
