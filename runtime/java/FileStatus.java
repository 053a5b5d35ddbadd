package cobol.runtime;

/** What the two characters that a port returns for a file operation mean. */
public final class FileStatus {
  public static final String OK = "00";
  public static final String AT_END = "10";
  public static final String DUPLICATE_KEY = "22";
  public static final String NOT_FOUND = "23";

  private FileStatus() {}

  public static boolean isSuccess(String status) {
    return status.startsWith("0");
  }

  public static boolean isAtEnd(String status) {
    return status.startsWith("1");
  }

  public static boolean isInvalidKey(String status) {
    return status.startsWith("2");
  }

  /** A failure that the program does not provide for ends the run. */
  public static void check(String status, String file) {
    if (!isSuccess(status)) {
      throw new IllegalStateException("file status " + status + " on " + file);
    }
  }
}
