package io.github.depthmend.io.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.charset.StandardCharsets;

/** The formats that store little-endian float32 samples behind a short header. */
public final class FloatEncoders {
  private static final int NPY_HEADER_BYTES = 128;
  private static final int TIFF_HEADER_BYTES = 160;
  private static final short TIFF_SHORT = 3;
  private static final short TIFF_LONG = 4;

  private FloatEncoders() {}

  public static byte[] npy(int width, int height, float[] samples) {
    String start = "\u0093NUMPY\1\0" + (char) (NPY_HEADER_BYTES - 10) + "\0";
    String fields = "{'descr': '<f4', 'fortran_order': False, 'shape': (%s, %s), }";
    String text = start + fields.formatted(height, width);
    return join(
        latin1(text + " ".repeat(NPY_HEADER_BYTES - 1 - text.length()) + "\n"),
        samples,
        width,
        /* bottomFirst= */ false);
  }

  public static byte[] pfm(int width, int height, float[] samples) {
    return join(
        latin1("Pf\n" + width + " " + height + "\n-1.0\n"),
        samples,
        width,
        /* bottomFirst= */ true);
  }

  /** One uncompressed strip, which every TIFF reader that knows floats can open. */
  public static byte[] tiff(int width, int height, float[] samples) {
    int[][] fields = {
      {256, TIFF_LONG, width},
      {257, TIFF_LONG, height},
      {258, TIFF_SHORT, Float.SIZE},
      {259, TIFF_SHORT, 1}, // no compression
      {262, TIFF_SHORT, 1}, // black is zero
      {273, TIFF_LONG, TIFF_HEADER_BYTES}, // the strip's offset
      {277, TIFF_SHORT, 1}, // samples in a pixel
      {278, TIFF_LONG, height}, // rows in the strip
      {279, TIFF_LONG, samples.length * Float.BYTES},
      {339, TIFF_SHORT, 3}, // floating point
    };
    byte[] header = new byte[TIFF_HEADER_BYTES];
    ByteBuffer file = ByteBuffer.wrap(header).order(ByteOrder.LITTLE_ENDIAN);
    file.put(latin1("II*\0")).putInt(8).putShort((short) fields.length);
    for (int[] field : fields) {
      file.putShort((short) field[0]).putShort((short) field[1]).putInt(1).putInt(field[2]);
    }
    return join(header, samples, width, /* bottomFirst= */ false);
  }

  private static byte[] join(byte[] header, float[] samples, int width, boolean bottomFirst) {
    byte[] file = new byte[header.length + samples.length * Float.BYTES];
    FloatBuffer rows =
        ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).put(header).asFloatBuffer();
    for (int start = 0; start < samples.length; start += width) {
      rows.put(samples, bottomFirst ? samples.length - width - start : start, width);
    }
    return file;
  }

  private static byte[] latin1(String text) {
    return text.getBytes(StandardCharsets.ISO_8859_1);
  }
}
