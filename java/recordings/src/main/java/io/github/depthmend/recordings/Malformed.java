package io.github.depthmend.recordings;

import java.io.IOException;

/** Bytes that break their format. The message completes "as". */
final class Malformed extends IOException {
  private static final long serialVersionUID = 1;
  private static final String CUT = "a record runs past its end";

  Malformed(String cause) {
    super(cause);
  }

  static Malformed cut() {
    return new Malformed(CUT);
  }

  boolean isCut() {
    return CUT.equals(getMessage());
  }
}
