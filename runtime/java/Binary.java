package cobol.runtime;

import java.math.BigDecimal;
import java.math.BigInteger;

/** Two's complement. COMP keeps to the digits of its picture; COMP-5 and COMP-X use every bit. */
public final class Binary extends FixedPoint {
  private final String usage;

  public Binary(String text, int length) {
    this(text, length, "COMP");
  }

  public Binary(String text, int length, String usage) {
    super(text, length, usage);
    this.usage = usage;
  }

  @Override
  BigDecimal decode(byte[] bytes, Encoding encoding) {
    byte[] ordered = ordered(bytes, encoding);
    return new BigDecimal(picture.isSigned ? new BigInteger(ordered) : new BigInteger(1, ordered), picture.scale);
  }

  @Override
  byte[] encode(BigDecimal value, Encoding encoding) {
    BigInteger magnitude = usage.equals("COMP") ? new BigInteger(digitsOf(value)) : magnitudeOf(value);
    BigInteger bits = isNegative(value) ? magnitude.negate() : magnitude;
    byte[] bytes = new byte[length];
    for (int at = 0; at < length; at++) {
      bytes[at] = bits.shiftRight(8 * (length - 1 - at)).byteValue();
    }
    return ordered(bytes, encoding);
  }

  @Override
  boolean holds(BigDecimal value) {
    if (usage.equals("COMP")) {
      return super.holds(value);
    }
    BigInteger whole = isNegative(value) ? magnitudeOf(value).negate() : magnitudeOf(value);
    return whole.bitLength() + (picture.isSigned ? 1 : 0) <= length * 8;
  }

  /** COMP-5 has the machine's order: the low byte is first, except on a mainframe. */
  private byte[] ordered(byte[] bytes, Encoding encoding) {
    return usage.equals("COMP-5") && !encoding.isEbcdic ? Bytes.reversed(bytes) : bytes;
  }
}
