package io.github.depthmend.io.internal;

import java.io.IOException;

/** Why a file cannot be used. The message completes a sentence that starts with the file's name. */
public final class FormatException extends IOException {
  private static final long serialVersionUID = 1;

  private final String predicate;
  private final boolean badInput;

  public FormatException(String predicate) {
    this(predicate, true);
  }

  FormatException(String predicate, boolean badInput) {
    super(predicate);
    this.predicate = predicate;
    this.badInput = badInput;
  }

  public static FormatException truncated() {
    return new FormatException("is truncated (it ends before its data do): copy or save it again");
  }

  public static FormatException damaged(String evidence) {
    return new FormatException("is damaged (" + evidence + "): copy or save it again");
  }

  /** For a library's failure, of which only the first sentence is kept. */
  static FormatException damaged(String format, Throwable failure) {
    String detail = failure instanceof IOException ? failure.getMessage() : null;
    FormatException damage =
        damaged(
            detail == null || detail.isBlank()
                ? "its " + format + " data are inconsistent"
                : "the " + format + " decoder says \"" + firstSentence(detail) + "\"");
    damage.initCause(failure);
    return damage;
  }

  public static FormatException unsupported(String feature, String wayOut) {
    return new FormatException("uses " + feature + ", which is not supported: " + wayOut);
  }

  static String firstSentence(String text) {
    String sentence = text.strip().split("[.!](\\s|$)|\\R", 2)[0];
    return sentence.substring(0, Math.min(sentence.length(), 160));
  }

  public String predicate() {
    return predicate;
  }

  public boolean isBadInput() {
    return badInput;
  }
}
