package cobol.runtime;

import java.util.Arrays;
import java.util.HexFormat;

final class Bytes {
  static final HexFormat HEX = HexFormat.of().withUpperCase();

  private Bytes() {}

  static boolean matchAt(byte[] bytes, int at, byte[] pattern) {
    int end = at + pattern.length;
    return pattern.length > 0
        && end <= bytes.length
        && Arrays.equals(bytes, at, end, pattern, 0, pattern.length);
  }

  /** The length of {@code bytes} when the pattern is not there. */
  static int find(byte[] bytes, byte[] pattern) {
    int at = 0;
    while (at < bytes.length && !matchAt(bytes, at, pattern)) {
      at++;
    }
    return at;
  }

  static byte[] reversed(byte[] bytes) {
    byte[] result = new byte[bytes.length];
    for (int at = 0; at < bytes.length; at++) {
      result[at] = bytes[bytes.length - 1 - at];
    }
    return result;
  }

  /** At least {@code length} long, with {@code unit} repeated after the bytes. */
  static byte[] padded(byte[] bytes, int length, byte... unit) {
    byte[] result = Arrays.copyOf(bytes, Math.max(length, bytes.length));
    for (int at = bytes.length; at < length; at++) {
      result[at] = unit[at % unit.length];
    }
    return result;
  }
}
