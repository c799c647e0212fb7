package io.github.depthmend.io.internal;

import java.nio.ByteBuffer;

/** Reads the words of a Netpbm header or plain raster, past white space and comments. */
final class NetpbmText {
  private static final int LONGEST_WORD = 64;
  private static final int MOST_DIGITS = 18;

  /** The end-of-file mark that DOS tools append. */
  private static final int CONTROL_Z = 0x1a;

  private final ByteBuffer file;
  private int position;

  NetpbmText(ByteBuffer file, int position) {
    this.file = file;
    this.position = position;
  }

  int position() {
    return position;
  }

  long integer() throws FormatException {
    int start = nextWord();
    long value = 0;
    for (int at = start; at < position; at++) {
      int digit = file.get(at) - '0';
      if (digit < 0 || digit > 9 || at - start >= MOST_DIGITS) {
        throw unexpected(start, "a whole number");
      }
      value = value * 10 + digit;
    }
    return value;
  }

  double nonZeroDecimal() throws FormatException {
    int start = nextWord();
    // C's printf writes a decimal comma in many locales.
    String word = Bytes.text(file, start, position - start).replace(',', '.');
    if (!word.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?")
        || Double.parseDouble(word) == 0) {
      throw unexpected(start, "a scale other than 0");
    }
    return Double.parseDouble(word);
  }

  /**
   * Finds where binary data start. The format allows one separator, but writers also leave CRLF,
   * trailing blanks or a comment. Samples can look like those, so the file's length decides.
   */
  int binaryStart(long dataBytes) throws FormatException {
    Bytes.require(file, position, 1 + dataBytes);
    int latest = (int) (file.limit() - dataBytes);
    int standard = position + 1;
    if (file.get(position) == '\n' || latest == standard) {
      return standard;
    }
    int at = position;
    while (at < latest && (file.get(at) == ' ' || file.get(at) == '\t')) {
      at++;
    }
    if (file.get(at) == '#') {
      at = lineEnd(at);
    }
    at += at + 1 < latest && file.get(at) == '\r' && file.get(at + 1) == '\n' ? 1 : 0;
    return at < latest && isLineBreak(file.get(at)) ? at + 1 : standard;
  }

  /** Only blanks, comments or another image may follow one: anything else means a wrong header. */
  boolean isAtEndOfImage() throws FormatException {
    skipBlanks();
    String next = Bytes.text(file, position, Math.min(file.limit() - position, 3));
    return next.matches("|P[1-7fF]\\s");
  }

  /** Moves past the next word, and returns where it starts. */
  private int nextWord() throws FormatException {
    skipBlanks();
    Bytes.require(file, position, 1);
    int start = position;
    while (position < file.limit()
        && position - start < LONGEST_WORD
        && !isBlank(file.get(position))
        && file.get(position) != '#') {
      position++;
    }
    return start;
  }

  private void skipBlanks() {
    while (position < file.limit() && (isBlank(file.get(position)) || file.get(position) == '#')) {
      position = file.get(position) == '#' ? lineEnd(position) : position + 1;
    }
  }

  private int lineEnd(int from) {
    int at = from;
    while (at < file.limit() && !isLineBreak(file.get(at))) {
      at++;
    }
    return at;
  }

  private static boolean isLineBreak(byte character) {
    return character == '\n' || character == '\r';
  }

  private static boolean isBlank(byte character) {
    return character == ' ' || (character >= '\t' && character <= '\r') || character == CONTROL_Z;
  }

  private FormatException unexpected(int start, String expected) throws FormatException {
    String word = Bytes.text(file, start, Math.min(position - start, 24)).replaceAll("[^!-~]", "?");
    return FormatException.damaged(
        "it has \"%s\" at byte %s, where %s belongs".formatted(word, start, expected));
  }
}
