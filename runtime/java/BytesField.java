package cobol.runtime;

/** A group whose parts have their own accessors, or none. */
public final class BytesField extends TextField {
  public BytesField(Slot slot, int byteLength) {
    super(slot, byteLength);
  }

  @Override
  public boolean isGroup() {
    return true;
  }

  /** The parts may be packed or binary, so the bytes need not be text. */
  @Override
  public Object toJsonValue() {
    return unpadded(toString());
  }
}
