package cobol.runtime;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;

/** INSPECT. Each rule says what to look for, then where, then what to do with it. */
public final class Inspector {
  private enum Mode {
    CHARACTERS,
    ALL,
    LEADING,
    FIRST,
    TRAILING
  }

  /** It applies from {@code start} to just before {@code end}. */
  private final class Rule {
    final Mode mode;
    final byte[] pattern;
    int start;
    int end = bytes.length;
    IntConsumer action;

    Rule(Mode mode, byte[] pattern) {
      this.mode = mode;
      this.pattern = pattern;
    }

    boolean appliesAt(int at) {
      if (at < start || at + pattern.length > end || (mode == Mode.LEADING && at != start)) {
        return false;
      }
      return mode == Mode.CHARACTERS || Bytes.matchAt(bytes, at, pattern);
    }

    void narrowToTail() {
      int tail = end;
      while (appliesAt(tail - pattern.length)) {
        tail -= pattern.length;
      }
      start = tail;
    }
  }

  private final Field subject;
  private final byte[] bytes;
  private final byte[] result;
  private final List<Rule> rules = new ArrayList<>();
  private Rule rule;

  public Inspector(Field subject) {
    this.subject = subject;
    // A signed number is inspected without its sign.
    boolean isZoned = subject instanceof NumberField number && number.format instanceof Zoned;
    byte[] characters = isZoned ? subject.charactersIn(subject.slot.encoding, 0) : subject.rawBytes();
    bytes = Arrays.copyOf(characters, Math.min(characters.length, subject.byteLength));
    result = bytes.clone();
  }

  public Inspector characters() {
    return seek(Mode.CHARACTERS, " ");
  }

  public Inspector all(Object pattern) {
    return seek(Mode.ALL, pattern);
  }

  public Inspector leading(Object pattern) {
    return seek(Mode.LEADING, pattern);
  }

  public Inspector first(Object pattern) {
    return seek(Mode.FIRST, pattern);
  }

  public Inspector trailing(Object pattern) {
    return seek(Mode.TRAILING, pattern);
  }

  public Inspector before(Object delimiter) {
    rule.end = Bytes.find(bytes, bytesOf(delimiter, 0));
    return this;
  }

  public Inspector after(Object delimiter) {
    byte[] pattern = bytesOf(delimiter, 0);
    rule.start = Bytes.find(bytes, pattern) + pattern.length;
    return this;
  }

  public Inspector countIn(NumberField counter) {
    rule.action = at -> counter.add(1);
    return this;
  }

  public Inspector replaceBy(Object replacement) {
    byte[] text = bytesOf(replacement, rule.pattern.length);
    if (text.length != rule.pattern.length) {
      throw subject.slot.error("INSPECT replaces text by text of another length");
    }
    rule.action = at -> System.arraycopy(text, 0, result, at, text.length);
    return this;
  }

  public Inspector convert(Object from, Object to) {
    byte[] originals = bytesOf(from, 0);
    byte[] replacements = bytesOf(to, originals.length);
    rule.action =
        at -> {
          int index = Bytes.find(originals, new byte[] {bytes[at]});
          result[at] = index < Math.min(originals.length, replacements.length) ? replacements[index] : bytes[at];
        };
    return this;
  }

  public void finish() {
    rules.stream().filter(each -> each.mode == Mode.TRAILING).forEach(Rule::narrowToTail);
    for (int at = 0; at < bytes.length; ) {
      at = applyAt(at);
    }
    if (Arrays.equals(bytes, result)) {
      return;
    }
    if (subject instanceof NumberField number && number.format instanceof Zoned zoned && zoned.picture.isSigned) {
      String sign = number.compareTo(0) < 0 ? "-" : "";
      number.set(sign + subject.slot.encoding.decode(result) + "e" + -Math.max(0, zoned.picture.scale));
    } else {
      subject.slot.write(0, result);
    }
  }

  /** Returns where to look next. */
  private int applyAt(int at) {
    for (Rule candidate : rules) {
      if (candidate.appliesAt(at)) {
        candidate.action.accept(at);
        if (candidate.mode == Mode.LEADING) {
          candidate.start = at + candidate.pattern.length;
        } else if (candidate.mode == Mode.FIRST) {
          candidate.end = 0;
        }
        return at + candidate.pattern.length;
      }
    }
    return at + 1;
  }

  private Inspector seek(Mode mode, Object pattern) {
    rule = new Rule(mode, bytesOf(pattern, 0));
    rules.add(rule);
    return this;
  }

  private byte[] bytesOf(Object operand, int length) {
    return Value.of(operand).charactersIn(subject.slot.encoding, length);
  }
}
