package io.github.depthmend.io.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** PGM and PPM, plain or binary, and PFM. Samples are never rescaled by the header's maximum. */
final class NetpbmDecoder implements Decoder {
  private final ByteBuffer file;
  private final Header header;
  private final NumberType type;
  private final int channels;
  private final boolean plain;
  private final int maximum;
  private final int dataStart;

  NetpbmDecoder(ByteBuffer content) throws FormatException {
    file = content.duplicate();
    int kind = file.get(1);
    channels = "36F".indexOf(kind) >= 0 ? 3 : 1;
    plain = kind == '2' || kind == '3';
    NetpbmText text = new NetpbmText(file, 2);
    long width = text.integer();
    long height = text.integer();
    if (kind == 'f' || kind == 'F') {
      type = NumberType.FLOAT32;
      maximum = 0;
      // The scale's size is ignored, as by the data sets that use this format.
      file.order(text.nonZeroDecimal() < 0 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    } else {
      long stated = text.integer();
      if (stated < 1 || stated > 0xffff) {
        throw FormatException.damaged("its maximum is " + stated + ", not 1 to 65535");
      }
      maximum = (int) stated;
      type = maximum > 0xff ? NumberType.UINT16 : NumberType.UINT8;
    }
    header = Header.of(width, height, channels * (type.bytes + (plain ? 2 : 0)));
    long samples = (long) header.pixels() * channels;
    long leastBytes = plain ? 2 * samples - 1 : samples * type.bytes;
    dataStart = plain ? text.position() : text.binaryStart(leastBytes);
    Bytes.require(file, dataStart, leastBytes);
    if (!plain && !new NetpbmText(file, (int) (dataStart + leastBytes)).isAtEndOfImage()) {
      throw new FormatException(
          ("holds %s bytes of samples, but its header describes %s:"
                  + " check its size and maximum, and that it was written in binary mode")
              .formatted(file.limit() - dataStart, leastBytes));
    }
  }

  @Override
  public Header header() {
    return header;
  }

  @Override
  public Pixels decode() throws FormatException {
    int row = header.width() * channels;
    if (type.isFloat()) {
      int lastRow = dataStart + (header.height() - 1) * row * type.bytes;
      return new RawLayout(type, channels, lastRow, -row, channels, 1).read(file, header);
    }
    Pixels pixels =
        plain
            ? new RawLayout(type, channels, 0, row, channels, 1).read(parsePlain(), header)
            : new RawLayout(type, channels, dataStart, row, channels, 1).read(file, header);
    // Writers state 65535 for 10- and 12-bit data too, so it does not mark white.
    return pixels.withWhite(maximum == 0xffff ? 0 : maximum);
  }

  private ByteBuffer parsePlain() throws FormatException {
    ByteBuffer binary = ByteBuffer.allocate(header.pixels() * channels * type.bytes);
    NetpbmText text = new NetpbmText(file, dataStart);
    while (binary.hasRemaining()) {
      long value = text.integer();
      if (value > maximum) {
        throw FormatException.damaged("it holds " + value + ", above its maximum of " + maximum);
      } else if (type == NumberType.UINT8) {
        binary.put((byte) value);
      } else {
        binary.putShort((short) value);
      }
    }
    if (!text.isAtEndOfImage()) {
      throw FormatException.damaged("it holds more samples than its header says");
    }
    return binary;
  }
}
