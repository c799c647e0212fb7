package io.github.depthmend;

/** A frame needs more memory than there is. The message gives the amount. */
public final class InsufficientMemoryException extends RuntimeException {
  private static final long serialVersionUID = 1;

  InsufficientMemoryException(String message) {
    super(message);
  }
}
