package cobol.runtime;

import java.math.BigDecimal;

/** COMP-3: two digits to a byte, then the sign. COMP-6 has no sign. */
public final class Packed extends FixedPoint {
  private final boolean hasSignNibble;

  public Packed(String text) {
    this(text, true);
  }

  public Packed(String text, boolean hasSignNibble) {
    super(text, (Picture.of(text).digits() + (hasSignNibble ? 2 : 1)) / 2, hasSignNibble ? "COMP-3" : "COMP-6");
    this.hasSignNibble = hasSignNibble;
  }

  @Override
  BigDecimal decode(byte[] bytes, Encoding encoding) {
    String nibbles = Bytes.HEX.formatHex(bytes) + (hasSignNibble ? "" : "F");
    int last = nibbles.length() - 1;
    String sign = nibbles.substring(last);
    boolean isValid = (picture.isSigned ? "ABCDEF" : "ACEF").contains(sign);
    return isValid ? numberOf(nibbles.substring(0, last), "BD".contains(sign)) : null;
  }

  @Override
  byte[] encode(BigDecimal value, Encoding encoding) {
    String plus = picture.isSigned ? "C" : "F";
    String sign = isNegative(value) ? "D" : plus;
    String nibbles = digitsOf(value) + (hasSignNibble ? sign : "");
    return Bytes.HEX.parseHex("0".repeat(nibbles.length() % 2) + nibbles);
  }
}
