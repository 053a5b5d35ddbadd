package cobol.runtime;

/** Unwinds the paragraphs being performed. */
public final class ProgramExit extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final boolean endsRun;

  public ProgramExit(boolean endsRun) {
    super(endsRun ? "STOP RUN" : "GOBACK", null, false, false);
    this.endsRun = endsRun;
  }

  public boolean endsRun() {
    return endsRun;
  }
}
