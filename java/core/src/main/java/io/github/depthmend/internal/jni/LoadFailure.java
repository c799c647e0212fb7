package io.github.depthmend.internal.jni;

/** Why the native library cannot be used, with the way out, in sentences meant for users. */
final class LoadFailure extends Exception {
  private static final long serialVersionUID = 1;

  private final String explanation;

  LoadFailure(String explanation) {
    this.explanation = explanation;
  }

  String explanation() {
    return explanation;
  }
}
