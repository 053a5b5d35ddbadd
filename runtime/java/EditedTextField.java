package cobol.runtime;

import java.util.List;

/** Text with B, 0 or / in its picture. */
public final class EditedTextField extends TextField {
  private final List<String> symbols;

  public EditedTextField(Slot slot, String picture) {
    super(slot, Picture.of(picture).symbols.size());
    symbols = Picture.of(picture).symbols;
  }

  @Override
  public void set(Object operand) {
    Value value = Value.of(operand);
    if (isAGroup(value)) {
      super.set(value);
      return;
    }
    byte[] source = Bytes.padded(received(value, byteLength), byteLength, slot.encoding.space);
    byte[] result = new byte[byteLength];
    for (int at = 0, next = 0; at < byteLength; at++) {
      String symbol = symbols.get(at);
      result[at] = "B0/".contains(symbol) ? slot.encoding.encode(symbol.replace('B', ' '))[0] : source[next++];
    }
    put(result, false);
  }
}
