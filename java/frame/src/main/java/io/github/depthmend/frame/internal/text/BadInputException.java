package io.github.depthmend.frame.internal.text;

/** An argument or input that the user has to change. Its message is shown as it is. */
public final class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public BadInputException(String message) {
    super(message);
  }

  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }

  /** Joins what failed and the library's sentence about it. */
  public static BadInputException because(String failure, RuntimeException cause) {
    String reason =
        String.valueOf(cause.getMessage()).replaceFirst("^T", "t").replaceFirst("^No ", "no ");
    return new BadInputException(failure + ", as " + reason, cause);
  }
}
