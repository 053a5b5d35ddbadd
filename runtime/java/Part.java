package cobol.runtime;

/** A member of a group: a field or a table. JSON is held as maps, lists, strings and BigDecimal. */
public interface Part {
  /** INITIALIZE. */
  void initialize();

  Object toJsonValue();

  /** Takes a value in the form that toJsonValue gives. Unlike MOVE, it refuses one that does not fit. */
  void assignJson(Object json);
}
