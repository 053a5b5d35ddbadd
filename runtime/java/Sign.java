package cobol.runtime;

/** The SIGN clause. */
public enum Sign {
  TRAILING,
  LEADING,
  TRAILING_SEPARATE,
  LEADING_SEPARATE;

  boolean isSeparate() {
    return this == TRAILING_SEPARATE || this == LEADING_SEPARATE;
  }
}
