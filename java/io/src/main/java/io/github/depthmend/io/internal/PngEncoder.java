package io.github.depthmend.io.internal;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.zip.CRC32;
import java.util.zip.Deflater;

/** Writes 8- or 16-bit grey PNG, tuned for speed on smooth depth. */
public final class PngEncoder {
  private static final int CHUNK_BYTES = 1 << 16;

  private final ByteArrayOutputStream file = new ByteArrayOutputStream(CHUNK_BYTES);
  private final ByteBuffer pending = ByteBuffer.allocate(CHUNK_BYTES);

  private PngEncoder() {}

  public static byte[] encode(int width, int height, int bits, short[] samples) {
    PngEncoder png = new PngEncoder();
    png.file.writeBytes("\u0089PNG\r\n\u001a\n".getBytes(StandardCharsets.ISO_8859_1));
    png.pending.putInt(width).putInt(height).put((byte) bits).putInt(0);
    png.endChunk("IHDR");
    Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    try {
      png.writeRows(deflater, width, bits, samples);
    } finally {
      deflater.end();
    }
    png.endChunk("IEND");
    return png.file.toByteArray();
  }

  private void writeRows(Deflater deflater, int width, int bits, short[] samples) {
    byte[] row = new byte[1 + width * bits / 8];
    row[0] = PngFilters.UP;
    for (int start = 0; start < samples.length; start += width) {
      for (int x = 0; x < width; x++) {
        int value = samples[start + x];
        int above = start == 0 ? 0 : samples[start + x - width];
        if (bits == 8) {
          row[1 + x] = (byte) (value - above);
        } else {
          row[1 + 2 * x] = (byte) ((value >> 8) - (above >> 8));
          row[2 + 2 * x] = (byte) (value - above);
        }
      }
      deflater.setInput(row);
      while (!deflater.needsInput()) {
        deflate(deflater);
      }
    }
    deflater.finish();
    while (!deflater.finished()) {
      deflate(deflater);
    }
    endChunk("IDAT");
  }

  private void deflate(Deflater deflater) {
    if (!pending.hasRemaining()) {
      endChunk("IDAT");
    }
    deflater.deflate(pending);
  }

  private void endChunk(String type) {
    int length = pending.position();
    ByteBuffer chunk = ByteBuffer.allocate(length + 12);
    chunk.putInt(length).put(type.getBytes(StandardCharsets.US_ASCII)).put(pending.flip());
    CRC32 checksum = new CRC32();
    checksum.update(chunk.array(), 4, length + 4);
    file.writeBytes(chunk.putInt((int) checksum.getValue()).array());
    pending.clear();
  }
}
