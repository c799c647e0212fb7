package io.github.depthmend.io.internal;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32;

/**
 * Every valid kind of PNG. ImageIO's reader is not used: it is slower, and skips the checksums, so
 * damage can pass for depth.
 */
final class PngDecoder implements Decoder {
  private static final long SIGNATURE = 0x89504e470d0a1a0aL;
  private static final int PALETTE = 3;
  private static final List<Pass> WHOLE = List.of(new Pass(0, 0, 1, 1));
  private static final List<Pass> ADAM7 =
      List.of(
          new Pass(0, 0, 8, 8),
          new Pass(4, 0, 8, 8),
          new Pass(0, 4, 4, 8),
          new Pass(2, 0, 4, 4),
          new Pass(0, 2, 2, 4),
          new Pass(1, 0, 2, 2),
          new Pass(0, 1, 1, 2));

  private record Pass(int x, int y, int xStep, int yStep) {}

  private final Header header;
  private final int bits;
  private final int colourType;
  private final int storedChannels;
  private final int channels;
  private final List<Pass> passes;
  private final List<ByteBuffer> compressed = new ArrayList<>();
  private ByteBuffer palette = ByteBuffer.allocate(0);

  PngDecoder(ByteBuffer file) throws FormatException {
    Bytes.require(file, 0, 33);
    if (file.getLong(0) != SIGNATURE || !Bytes.text(file, 8, 8).equals("\0\0\0\rIHDR")) {
      throw FormatException.damaged("its PNG signature or header is altered");
    }
    bits = file.get(24);
    colourType = file.get(25);
    storedChannels = storedChannels(colourType, bits);
    channels = (colourType & 2) == 0 ? 1 : 3;
    Header size =
        Header.of(
            Integer.toUnsignedLong(file.getInt(16)),
            Integer.toUnsignedLong(file.getInt(20)),
            channels * (bits == 16 ? 2 : 1));
    if (storedChannels == 0 || file.getShort(26) != 0 || (file.get(28) & ~1) != 0) {
      throw FormatException.damaged("its PNG header is invalid");
    }
    passes = file.get(28) == 0 ? WHOLE : ADAM7;
    header = size.withOrientation(readChunks(file));
    if ((long) header.pixels() * storedChannels * bits / 8 / ZlibReader.GREATEST_RATIO
        > file.limit()) {
      throw FormatException.damaged(
          "it is too short for " + header.width() + " x " + header.height() + " pixels");
    }
  }

  /** Returns 0 for a combination that the format forbids. */
  private static int storedChannels(int colourType, int bits) {
    boolean packed = bits == 1 || bits == 2 || bits == 4;
    boolean whole = bits == 8 || bits == 16;
    return switch (colourType) {
      case 0 -> packed || whole ? 1 : 0;
      case 2 -> whole ? 3 : 0;
      case PALETTE -> packed || bits == 8 ? 1 : 0;
      case 4 -> whole ? 2 : 0;
      case 6 -> whole ? 4 : 0;
      default -> 0;
    };
  }

  /** Collects and verifies the chunks that hold pixels, and returns the EXIF orientation. */
  private long readChunks(ByteBuffer file) throws FormatException {
    long orientation = 1;
    for (int at = 8; ; ) {
      String type = Bytes.text(file, at + 4L, 4);
      long length = Integer.toUnsignedLong(file.getInt(at));
      Bytes.require(file, at, length + 12);
      ByteBuffer data = Bytes.slice(file, at + 8L, length);
      if (Character.isUpperCase(type.charAt(0))) {
        CRC32 checksum = new CRC32();
        checksum.update(Bytes.slice(file, at + 4L, length + 4));
        if ((int) checksum.getValue() != file.getInt(at + 8 + data.limit())) {
          throw FormatException.damaged("the checksum of its chunk at byte " + at + " is wrong");
        }
      }
      switch (type) {
        case "IDAT" -> compressed.add(data);
        case "PLTE" -> palette = data;
        case "eXIf" -> orientation = TiffDirectory.exifOrientation(data);
        case "IEND" -> {
          return orientation;
        }
        default -> {}
      }
      at += data.limit() + 12;
    }
  }

  @Override
  public Header header() {
    return header;
  }

  @Override
  public Pixels decode() throws FormatException {
    int length = header.pixels() * channels;
    byte[] bytes = new byte[bits == 16 ? 0 : length];
    short[] shorts = new short[bits == 16 ? length : 0];
    try (ZlibReader stream = new ZlibReader(compressed)) {
      for (Pass pass : passes) {
        readPass(stream, pass, bytes, shorts);
      }
    }
    return bits == 16 ? Pixels.of(header, channels, shorts) : Pixels.of(header, channels, bytes);
  }

  private void readPass(ZlibReader stream, Pass pass, byte[] bytes, short[] shorts)
      throws FormatException {
    int count = (header.width() - pass.x + pass.xStep - 1) / pass.xStep;
    int rowBytes = 1 + (count * storedChannels * bits + 7) / 8;
    byte[] row = new byte[rowBytes];
    byte[] above = new byte[rowBytes];
    for (int y = pass.y; count > 0 && y < header.height(); y += pass.yStep) {
      stream.readFully(row, rowBytes);
      PngFilters.undo(row, above, Math.max(1, storedChannels * bits / 8));
      int to = (y * header.width() + pass.x) * channels;
      int step = pass.xStep * channels;
      if (bits == 16) {
        copyShorts(row, count, shorts, to, step);
      } else if (bits == 8 && colourType != PALETTE) {
        copyBytes(row, count, bytes, to, step);
      } else {
        expand(row, count, bytes, to, step);
      }
      byte[] spare = above;
      above = row;
      row = spare;
    }
  }

  private void copyShorts(byte[] row, int count, short[] target, int start, int step) {
    if (step == storedChannels && step == channels) {
      ByteBuffer.wrap(row, 1, row.length - 1).asShortBuffer().get(target, start, count * step);
      return;
    }
    for (int channel = 0; channel < channels; channel++) {
      for (int x = 0; x < count; x++) {
        int from = 1 + 2 * (x * storedChannels + channel);
        target[start + x * step + channel] = (short) (row[from] << 8 | (row[from + 1] & 0xff));
      }
    }
  }

  private void copyBytes(byte[] row, int count, byte[] target, int start, int step) {
    if (step == storedChannels && step == channels) {
      System.arraycopy(row, 1, target, start, count * step);
      return;
    }
    for (int channel = 0; channel < channels; channel++) {
      for (int x = 0; x < count; x++) {
        target[start + x * step + channel] = row[1 + x * storedChannels + channel];
      }
    }
  }

  /** Looks up palette entries, or stretches packed grey to 0-255 as other readers do. */
  private void expand(byte[] row, int count, byte[] target, int start, int step)
      throws FormatException {
    for (int x = 0; x < count; x++) {
      int value = Bytes.packed(row, 1, x, bits);
      if (colourType != PALETTE) {
        target[start + x * step] = (byte) (value * 255 / ((1 << bits) - 1));
      } else if (3 * value + 3 <= palette.limit()) {
        palette.get(3 * value, target, start + x * step, 3);
      } else {
        throw FormatException.damaged("a pixel lies outside its palette");
      }
    }
  }
}
