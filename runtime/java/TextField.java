package cobol.runtime;

/** PIC X or A. */
public class TextField extends Field {
  private final boolean isJustified;

  public TextField(Slot slot, int byteLength) {
    this(slot, byteLength, false);
  }

  public TextField(Slot slot, int byteLength, boolean isJustified) {
    super(slot, byteLength);
    this.isJustified = isJustified;
  }

  /** A field in storage of its own that holds just this operand, or these bytes. */
  public static TextField of(Object content, Encoding encoding) {
    byte[] bytes = content instanceof byte[] given ? given.clone() : Value.of(content).charactersIn(encoding, 0);
    return new TextField(new Slot("(intermediate result)", bytes, 0, encoding), bytes.length);
  }

  /** Without its padding. */
  public String get() {
    String text = toString();
    if (text.indexOf('\ufffd') >= 0) {
      throw invalid("text in " + slot.encoding.name);
    }
    return unpadded(text);
  }

  @Override
  public void set(Object operand) {
    put(received(Value.of(operand), byteLength), isJustified);
  }

  @Override
  public Object toJsonValue() {
    return get();
  }

  @Override
  public void assignJson(Object json) {
    if (!(json instanceof String text)) {
      throw slot.error(json + " is not text");
    }
    if (text.equals(unpadded(toString()))) {
      return;
    }
    byte[] bytes = received(Value.of(text), byteLength);
    if (bytes.length > byteLength) {
      throw slot.error("\"" + text + "\" is longer than " + byteLength + " bytes");
    }
    put(bytes, isJustified);
  }

  String unpadded(String text) {
    return text.replaceFirst(isJustified ? "^ +" : "(?<! ) +\\z", "");
  }
}
