package io.github.depthmend.io.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Undoes what Notepad and PowerShell's redirection do to a text file. */
public final class ByteOrderMark {
  private ByteOrderMark() {}

  /** Returns marked UTF-8 or UTF-16 with one byte for each ASCII character, and others as is. */
  public static ByteBuffer remove(ByteBuffer file) {
    if (file.limit() < 3) {
      return file;
    }
    char mark = file.getChar(0);
    if (mark == 0xefbb && file.get(2) == (byte) 0xbf) {
      return file.slice(3, file.limit() - 3);
    } else if (mark != 0xfeff && mark != 0xfffe) {
      return file;
    }
    ByteBuffer wide =
        file.duplicate().order(mark == 0xfeff ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    byte[] narrow = new byte[file.limit() / 2 - 1];
    for (int i = 0; i < narrow.length; i++) {
      char character = wide.getChar(2 + 2 * i);
      narrow[i] = (byte) (character < 0x80 ? character : '?');
    }
    return ByteBuffer.wrap(narrow);
  }
}
