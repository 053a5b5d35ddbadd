package cobol.runtime;

/** Bytes, or a value for them, that a field cannot hold. */
public final class DataException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String field;
  private final int offset;

  DataException(String field, int offset, String problem) {
    super(field + " at offset " + offset + ": " + problem);
    this.field = field;
    this.offset = offset;
  }

  public String field() {
    return field;
  }

  /** From the start of the record, which is 0. */
  public int offset() {
    return offset;
  }
}
