package io.github.depthmend.io;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * A file could not be read or written. The message is one sentence for the user, with the file, the
 * cause and the way out.
 */
public final class DepthFileException extends IOException {
  private static final long serialVersionUID = 1;

  /** See {@link #isBadInput}. */
  private final boolean badInput;

  /** The predicate completes a sentence that starts with the file's name. */
  DepthFileException(String file, String predicate, boolean badInput, @Nullable Throwable cause) {
    super(oneLine(file + " " + predicate + "."), cause);
    this.badInput = badInput;
  }

  DepthFileException(String file, String predicate) {
    this(file, predicate, true, null);
  }

  /**
   * {@return the refusal of a file that is at fault}
   *
   * @param file its name
   * @param predicate completes a sentence that starts with that name, without the full stop
   */
  public static DepthFileException of(String file, String predicate) {
    return new DepthFileException(file, predicate);
  }

  /**
   * {@return the failure to use a file, for which the machine is at fault}
   *
   * @param file its name
   * @param predicate as for {@link #of}
   */
  public static DepthFileException ofMachine(String file, String predicate) {
    return new DepthFileException(file, predicate, false, null);
  }

  /** Names and quoted header text may hold line breaks or a terminal's control codes. */
  private static String oneLine(String message) {
    return message.replaceAll("\\p{Cc}", "?");
  }

  /**
   * {@return true if a file, path or option is at fault, and false if the machine is, as with a
   * full disk or a native library that does not load}
   */
  public boolean isBadInput() {
    return badInput;
  }
}
