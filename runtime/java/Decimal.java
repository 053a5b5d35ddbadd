package cobol.runtime;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.function.BinaryOperator;

/** An exact result. A division by zero gives one that is not defined, which is a size error. */
public final class Decimal implements Arithmetic {
  /** Null when it is not defined. */
  private final BigDecimal number;

  Decimal(BigDecimal number) {
    this.number = number;
  }

  public static Decimal of(Object operand) {
    return Value.of(operand).toDecimal();
  }

  public boolean isDefined() {
    return number != null;
  }

  public BigDecimal get() {
    if (number == null) {
      throw new ArithmeticException("division by zero, or another result that is not defined");
    }
    return number;
  }

  /** With exactly {@code scale} decimal places. */
  public Decimal rounded(int scale, RoundingMode mode) {
    return number == null ? this : new Decimal(number.setScale(scale, mode));
  }

  public int compareTo(Object operand) {
    return get().compareTo(of(operand).get());
  }

  /** Whether it equals any of them. */
  public boolean is(Object... operands) {
    return Arrays.stream(operands).anyMatch(operand -> compareTo(operand) == 0);
  }

  @Override
  public boolean isNumber() {
    return true;
  }

  @Override
  public Decimal toDecimal() {
    return this;
  }

  @Override
  public byte[] charactersIn(Encoding encoding, int length) {
    return encoding.encode(toString().replaceAll("\\D", ""));
  }

  @Override
  public String toString() {
    return get().toPlainString();
  }

  Decimal with(Object operand, BinaryOperator<BigDecimal> combine) {
    BigDecimal other = of(operand).number;
    return new Decimal(number == null || other == null ? null : combine.apply(number, other));
  }
}
