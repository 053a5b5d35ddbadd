package cobol.runtime;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** How a machine stores characters, signs, native binary and floating point. */
public final class Encoding {
  /** ISO 8859-1, with the signs of GnuCOBOL and Micro Focus: -1 ends in {@code q}. */
  public static final Encoding ASCII = new Encoding("ASCII", StandardCharsets.ISO_8859_1, false);

  /** Windows code page 932. */
  public static final Encoding SHIFT_JIS = new Encoding("Shift_JIS", Charset.forName("windows-31j"), false);

  /** Code page 037. */
  public static final Encoding EBCDIC = ebcdic(Charset.forName("IBM037"));

  final String name;
  final boolean isEbcdic;
  final boolean writesIbmSigns;
  final byte space;
  final byte zero;
  private final Charset charset;

  private Encoding(String name, Charset charset, boolean writesIbmSigns) {
    this.name = name;
    this.charset = charset;
    this.writesIbmSigns = writesIbmSigns;
    this.isEbcdic = name.equals("EBCDIC");
    this.space = (byte) (isEbcdic ? 0x40 : 0x20);
    this.zero = (byte) (isEbcdic ? 0xf0 : 0x30);
  }

  /** Another EBCDIC code page. */
  public static Encoding ebcdic(Charset charset) {
    return new Encoding("EBCDIC", charset, true);
  }

  /** Writes signs as text converted from a mainframe has them: -1 ends in J. Both kinds are always read. */
  public Encoding withIbmSigns() {
    return new Encoding(name, charset, true);
  }

  /** Bytes that are no character become U+FFFD. */
  public String decode(byte... bytes) {
    return new String(bytes, charset);
  }

  public byte[] encode(String text) {
    try {
      ByteBuffer buffer = charset.newEncoder().encode(CharBuffer.wrap(text));
      return Arrays.copyOf(buffer.array(), buffer.limit());
    } catch (CharacterCodingException fault) {
      throw new IllegalArgumentException(name + " lacks a character of \"" + text + "\"", fault);
    }
  }

  boolean hasCharactersOf(Encoding other) {
    return charset.equals(other.charset);
  }
}
