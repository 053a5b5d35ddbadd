package cobol.runtime;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Exact operations on a number. */
public interface Arithmetic extends Value {
  /** How many more decimal places a quotient has than its operands call for. */
  int QUOTIENT_PLACES = 38;

  default Decimal plus(Object operand) {
    return toDecimal().with(operand, BigDecimal::add);
  }

  default Decimal minus(Object operand) {
    return toDecimal().with(operand, BigDecimal::subtract);
  }

  default Decimal times(Object operand) {
    return toDecimal().with(operand, BigDecimal::multiply);
  }

  default Decimal dividedBy(Object operand) {
    return toDecimal().with(operand, Arithmetic::quotient);
  }

  /** Exact for a whole exponent, and good to 15 digits for any other. */
  default Decimal toPower(Object operand) {
    return toDecimal().with(operand, Arithmetic::power);
  }

  default Decimal negated() {
    return times(-1);
  }

  default int toInt() {
    return toDecimal().get().toBigInteger().intValueExact();
  }

  private static BigDecimal quotient(BigDecimal dividend, BigDecimal divisor) {
    int scale = QUOTIENT_PLACES + Math.max(0, dividend.scale() - divisor.scale());
    return divisor.signum() == 0 ? null : dividend.divide(divisor, scale, RoundingMode.DOWN);
  }

  private static BigDecimal power(BigDecimal base, BigDecimal operand) {
    double exponent = operand.doubleValue();
    if (base.signum() == 0 && exponent <= 0) {
      return null;
    }
    if (exponent != Math.rint(exponent) || Math.abs(exponent) > 9999) {
      double result = Math.pow(base.doubleValue(), exponent);
      return Double.isFinite(result) ? new BigDecimal(result, new MathContext(15)).stripTrailingZeros() : null;
    }
    BigDecimal power = base.pow((int) Math.abs(exponent));
    return exponent < 0 ? quotient(BigDecimal.ONE, power) : power;
  }
}
