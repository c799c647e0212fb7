package io.github.depthmend.recordings.internal.bytes;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;

/** Reads numbers and text in turn, and never past the end. */
public final class Cursor {
  private final ByteBuffer bytes;
  private boolean aligned;

  /** It keeps the buffer's byte order. */
  public Cursor(ByteBuffer bytes) {
    this.bytes = bytes.slice().order(bytes.order());
  }

  /** As in CDR, where each number starts at a multiple of its size. */
  public static Cursor aligned(ByteBuffer bytes) {
    Cursor cursor = new Cursor(bytes);
    cursor.aligned = true;
    return cursor;
  }

  private ByteBuffer number(int size) throws Malformed {
    skip(aligned ? -bytes.position() & (size - 1) : 0);
    return take(size);
  }

  public int byte8() throws Malformed {
    return Byte.toUnsignedInt(number(1).get());
  }

  public int unsigned16() throws Malformed {
    return Short.toUnsignedInt(number(2).getShort());
  }

  public long unsigned32() throws Malformed {
    return Integer.toUnsignedLong(number(4).getInt());
  }

  public long signed64() throws Malformed {
    return number(8).getLong();
  }

  public float float32() throws Malformed {
    return number(4).getFloat();
  }

  public double[] doubles(long count) throws Malformed {
    require(8 * count);
    double[] values = new double[(int) count];
    for (int i = 0; i < values.length; i++) {
      values[i] = number(8).getDouble();
    }
    return values;
  }

  /** After its length. */
  public String text() throws Malformed {
    return text(take(unsigned32()));
  }

  /** Without the zeros that may end it. */
  public static String text(ByteBuffer bytes) {
    String text = UTF_8.decode(bytes).toString();
    return text.indexOf(0) < 0 ? text : text.substring(0, text.indexOf(0));
  }

  public ByteBuffer take(long count) throws Malformed {
    skip(count);
    return bytes.slice(bytes.position() - (int) count, (int) count).order(bytes.order());
  }

  public void skip(long count) throws Malformed {
    require(count);
    bytes.position(bytes.position() + (int) count);
  }

  private void require(long count) throws Malformed {
    if (count < 0 || count > bytes.remaining()) {
      throw Malformed.cut();
    }
  }

  public int position() {
    return bytes.position();
  }

  public int remaining() {
    return bytes.remaining();
  }

  public static byte[] toArray(ByteBuffer bytes) {
    byte[] copy = new byte[bytes.remaining()];
    bytes.get(bytes.position(), copy);
    return copy;
  }
}
