package io.github.depthmend.io.internal.calibration;

/** Which of a calibration's files cannot be used, and why. */
public final class CalibrationFault extends Exception {
  private static final long serialVersionUID = 1;

  private final String file;
  private final String predicate;

  CalibrationFault(String file, String predicate) {
    super(file + " " + predicate);
    this.file = file;
    this.predicate = predicate;
  }

  public String file() {
    return file;
  }

  /** Completes a sentence that starts with the file's name. */
  public String predicate() {
    return predicate;
  }
}
