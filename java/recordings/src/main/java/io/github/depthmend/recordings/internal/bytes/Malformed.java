package io.github.depthmend.recordings.internal.bytes;

import java.io.IOException;

/** Bytes that break their format. The message completes "as". */
public final class Malformed extends IOException {
  private static final long serialVersionUID = 1;
  private static final String CUT = "a record runs past its end";

  public Malformed(String cause) {
    super(cause);
  }

  /** From a sentence of the library's, or another of these. */
  public static Malformed of(Exception cause) {
    return new Malformed(
        String.valueOf(cause.getMessage()).replaceFirst("^T", "t").replaceFirst("\\.$", ""));
  }

  public static Malformed cut() {
    return new Malformed(CUT);
  }

  public boolean isCut() {
    return CUT.equals(getMessage());
  }
}
