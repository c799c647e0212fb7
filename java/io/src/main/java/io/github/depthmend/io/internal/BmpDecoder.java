package io.github.depthmend.io.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** BMP through the JDK's reader, once the header has shown that the pixels are there. */
final class BmpDecoder implements Decoder {
  private static final int OS2_HEADER_BYTES = 12;
  private static final int LAST_PLAIN_CODING = 3;

  /** A run of two bytes holds up to 255 pixels. */
  private static final int GREATEST_RUN_RATIO = 128;

  private final ByteBuffer file;
  private final Header header;

  BmpDecoder(ByteBuffer content) throws FormatException {
    file = content.duplicate().order(ByteOrder.LITTLE_ENDIAN);
    Bytes.require(file, 0, 34);
    boolean os2 = file.getInt(14) == OS2_HEADER_BYTES;
    header =
        os2
            ? Header.of(file.getChar(18), file.getChar(20), 7)
            : Header.of(file.getInt(18), Math.abs((long) file.getInt(22)), 7);
    long bits = file.getChar(os2 ? 24 : 28);
    int coding = os2 ? 0 : file.getInt(30);
    if (coding < 0 || coding > LAST_PLAIN_CODING) {
      throw FormatException.unsupported("BMP compression " + coding, "save it as PNG");
    }
    boolean runs = coding == 1 || coding == 2;
    long rowBytes = (header.width() * bits + 31) / 32 * 4;
    long leastBytes = runs ? header.pixels() / GREATEST_RUN_RATIO : rowBytes * header.height();
    Bytes.require(file, file.getInt(10), leastBytes);
    if (runs) {
      Bytes.require(file, 0, 38);
      Bytes.require(file, file.getInt(10), file.getInt(34));
    }
  }

  @Override
  public Header header() {
    return header;
  }

  @Override
  public Pixels decode() throws FormatException {
    return ImageReaders.read("BMP", file, reader -> Rasters.displayed(reader.read(0), header));
  }
}
