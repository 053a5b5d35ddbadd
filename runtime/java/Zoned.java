package cobol.runtime;

import java.math.BigDecimal;
import java.util.Arrays;

/** USAGE DISPLAY: a character for each digit. */
public final class Zoned extends FixedPoint {
  /** The characters of 0 to 9 with a sign on them: plain, IBM's plus and minus, then ASCII's minus. */
  private static final String OVERPUNCHES = "0123456789{ABCDEFGHI}JKLMNOPQRpqrstuvwxy";

  final boolean isSeparate;
  private final int signAt;

  public Zoned(String text) {
    this(text, Sign.TRAILING);
  }

  public Zoned(String text, Sign sign) {
    super(text, Picture.of(text).digits() + (sign.isSeparate() ? 1 : 0), sign == Sign.TRAILING ? "" : sign.name());
    isSeparate = sign.isSeparate();
    signAt = sign == Sign.LEADING || sign == Sign.LEADING_SEPARATE ? 0 : length - 1;
  }

  /** Whether the bytes are the digits of a whole number and nothing else. */
  boolean isPlain() {
    return !picture.isSigned && picture.scale == 0;
  }

  @Override
  BigDecimal decode(byte[] bytes, Encoding encoding) {
    String overpunch = punchOf(bytes, encoding) >= 20 ? "-" : "+";
    String sign = isSeparate ? encoding.decode(bytes[signAt]) : overpunch;
    boolean isValid = sign.equals("+") || (sign.equals("-") && picture.isSigned);
    return isValid ? numberOf(encoding.decode(unsigned(bytes, encoding)), sign.equals("-")) : null;
  }

  @Override
  byte[] encode(BigDecimal value, Encoding encoding) {
    StringBuilder digits = new StringBuilder(digitsOf(value));
    if (isSeparate) {
      digits.insert(signAt, isNegative(value) ? '-' : '+');
    } else if (picture.isSigned) {
      int plus = encoding.writesIbmSigns ? 10 : 0;
      int minus = encoding.writesIbmSigns ? 20 : 30;
      digits.setCharAt(signAt, OVERPUNCHES.charAt((isNegative(value) ? minus : plus) + digits.charAt(signAt) - '0'));
    }
    return encoding.encode(digits.toString());
  }

  @Override
  byte[] characters(byte[] bytes, Encoding encoding) {
    byte[] digits = picture.isSigned ? unsigned(bytes, encoding) : bytes;
    return Bytes.padded(digits, digits.length + assumedZeros(), encoding.zero);
  }

  private byte[] unsigned(byte[] bytes, Encoding encoding) {
    if (isSeparate) {
      return signAt == 0 ? Arrays.copyOfRange(bytes, 1, length) : Arrays.copyOf(bytes, signAt);
    }
    byte[] digits = bytes.clone();
    int punch = punchOf(bytes, encoding);
    if (punch >= 0) {
      digits[signAt] = (byte) (encoding.zero + punch % 10);
    }
    return digits;
  }

  private int punchOf(byte[] bytes, Encoding encoding) {
    int punch = OVERPUNCHES.indexOf(encoding.decode(bytes[signAt]));
    return encoding.isEbcdic && punch >= 30 ? -1 : punch;
  }
}
