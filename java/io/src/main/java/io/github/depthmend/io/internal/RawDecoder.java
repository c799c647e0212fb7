package io.github.depthmend.io.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;

/** Samples with no header, whose size and type the user gives. */
public final class RawDecoder implements Decoder {
  private final ByteBuffer file;
  private final Header header;
  private final NumberType type;

  public RawDecoder(ByteBuffer content, int width, int height, String typeName)
      throws FormatException {
    type = typeOf(typeName).orElseThrow();
    file = content.duplicate();
    file.order(typeName.endsWith("be") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    header = Header.of(width, height, type.decodedBytes());
    long expected = (long) header.pixels() * type.bytes;
    if (file.limit() != expected) {
      throw new FormatException(
          "has %s bytes, but %s x %s of %s take %s: check the raw size and type"
              .formatted(file.limit(), width, height, typeName, expected));
    }
  }

  public static boolean knows(String typeName) {
    return typeOf(typeName).isPresent();
  }

  private static Optional<NumberType> typeOf(String name) {
    return name.matches("(uint|int|float)(8|16|32|64)([bl]e)?")
        ? NumberType.of(name.charAt(0), Integer.parseInt(name.replaceAll("\\D", "")) / 8)
        : Optional.empty();
  }

  @Override
  public Header header() {
    return header;
  }

  @Override
  public Pixels decode() {
    return new RawLayout(type, 1, 0, header.width(), 1, 0).read(file, header);
  }
}
