package io.github.depthmend.io.internal;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/** Bounds-checked access to parts of a file. */
public final class Bytes {
  private Bytes() {}

  public static void require(ByteBuffer file, long start, long length) throws FormatException {
    if (start < 0 || length < 0 || length > file.limit() - start) {
      throw FormatException.truncated();
    }
  }

  /** The part has the file's byte order, which {@link ByteBuffer#slice} would forget. */
  public static ByteBuffer slice(ByteBuffer file, long start, long length) throws FormatException {
    require(file, start, length);
    return file.slice((int) start, (int) length).order(file.order());
  }

  public static String text(ByteBuffer file, long start, int length) throws FormatException {
    require(file, start, length);
    byte[] text = new byte[length];
    file.get((int) start, text);
    return new String(text, StandardCharsets.ISO_8859_1);
  }

  /** Reads the nth of a row's samples of 1 to 16 bits, packed from each byte's top bit down. */
  static int packed(byte[] data, int rowStart, int index, int bits) {
    int first = index * bits;
    int last = first + bits - 1;
    int window = 0;
    for (int at = first >> 3; at <= last >> 3; at++) {
      window = window << 8 | Byte.toUnsignedInt(data[rowStart + at]);
    }
    return window >> (7 - (last & 7)) & ((1 << bits) - 1);
  }
}
