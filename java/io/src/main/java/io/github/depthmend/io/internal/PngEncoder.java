package io.github.depthmend.io.internal;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.zip.CRC32;

/** Writes 8- or 16-bit grey PNG, tuned for speed on smooth depth. */
public final class PngEncoder {
  /** Rows are compressed in blocks of about this size, which stay in the processor's cache. */
  private static final int BLOCK_BYTES = 1 << 17;

  private final ByteArrayOutputStream file = new ByteArrayOutputStream(BLOCK_BYTES);

  /** Gives the samples, from the top down, so that no copy of the whole image is needed. */
  public interface Rows {
    void fill(int y, short[] row);
  }

  private PngEncoder() {}

  public static byte[] encode(int width, int height, int bits, Rows rows) {
    PngEncoder png = new PngEncoder();
    png.file.writeBytes("\u0089PNG\r\n\u001a\n".getBytes(StandardCharsets.ISO_8859_1));
    // The four bytes that stay 0 mean grey, and the usual compression, filters and order.
    png.writeChunk(
        "IHDR", ByteBuffer.allocate(13).putInt(width).putInt(height).put((byte) bits).rewind());
    png.writeRows(width, height, bits / 8, rows);
    png.writeChunk("IEND", ByteBuffer.allocate(0));
    return png.file.toByteArray();
  }

  private void writeRows(int width, int height, int pixelBytes, Rows rows) {
    short[] samples = new short[width];
    byte[] row = new byte[width * pixelBytes];
    byte[] above = new byte[row.length];
    int rowsPerBlock = Math.min(height, BLOCK_BYTES / row.length + 1);
    byte[] block = new byte[rowsPerBlock * (1 + row.length)];
    RunDeflater deflater = new RunDeflater(pixelBytes, block.length);
    int filled = 0;
    for (int y = 0; y < height; y++) {
      rows.fill(y, samples);
      toBytes(samples, row);
      PngFilters.applyUp(row, above);
      block[filled++] = PngFilters.UP;
      System.arraycopy(above, 0, block, filled, row.length);
      filled += row.length;
      if (filled == block.length || y == height - 1) {
        writeChunk("IDAT", deflater.deflate(block, filled, y == height - 1));
        filled = 0;
      }
      byte[] spare = above;
      above = row;
      row = spare;
    }
  }

  private static void toBytes(short[] samples, byte[] row) {
    if (row.length > samples.length) {
      ByteBuffer.wrap(row).asShortBuffer().put(samples);
      return;
    }
    for (int x = 0; x < row.length; x++) {
      row[x] = (byte) samples[x];
    }
  }

  private void writeChunk(String type, ByteBuffer content) {
    int length = content.remaining();
    ByteBuffer chunk = ByteBuffer.allocate(length + 12);
    chunk.putInt(length).put(type.getBytes(StandardCharsets.US_ASCII)).put(content);
    CRC32 checksum = new CRC32();
    checksum.update(chunk.array(), 4, length + 4);
    file.writeBytes(chunk.putInt((int) checksum.getValue()).array());
  }
}
