package io.github.depthmend.io.internal;

import java.nio.ByteBuffer;
import java.util.Optional;

/** How one sample is stored. */
public enum NumberType {
  UINT8('u', 1),
  UINT16('u', 2),
  UINT32('u', 4),
  UINT64('u', 8),
  INT8('i', 1),
  INT16('i', 2),
  INT32('i', 4),
  INT64('i', 8),
  FLOAT16('f', 2),
  FLOAT32('f', 4),
  FLOAT64('f', 8);

  private final char kind;
  final int bytes;

  NumberType(char kind, int bytes) {
    this.kind = kind;
    this.bytes = bytes;
  }

  /** The kind is NumPy's letter: u, i or f. */
  public static Optional<NumberType> of(char kind, long bytes) {
    for (NumberType type : values()) {
      if (type.kind == kind && type.bytes == bytes) {
        return Optional.of(type);
      }
    }
    return Optional.empty();
  }

  public int bytes() {
    return bytes;
  }

  boolean isFloat() {
    return kind == 'f';
  }

  /** The bytes of a sample once it is in {@link Pixels}. */
  int decodedBytes() {
    return this == UINT8 || this == UINT16 ? bytes : Float.BYTES;
  }

  public float read(ByteBuffer data, int at) {
    return switch (this) {
      case UINT8 -> Byte.toUnsignedInt(data.get(at));
      case UINT16 -> data.getChar(at);
      case UINT32 -> (float) Integer.toUnsignedLong(data.getInt(at));
      case UINT64 -> (float) (data.getLong(at) + (data.getLong(at) < 0 ? 0x1p64 : 0));
      case INT8 -> data.get(at);
      case INT16 -> data.getShort(at);
      case INT32 -> (float) data.getInt(at);
      case INT64 -> (float) data.getLong(at);
      case FLOAT16 -> halfToFloat(data.getChar(at));
      case FLOAT32 -> data.getFloat(at);
      case FLOAT64 -> (float) data.getDouble(at);
    };
  }

  /** Float.float16ToFloat came only with Java 20. */
  private static float halfToFloat(int half) {
    int exponent = half >> 10 & 0x1f;
    int fraction = half & 0x3ff;
    float size =
        switch (exponent) {
          case 0 -> fraction * 0x1p-24f;
          case 0x1f -> fraction == 0 ? Float.POSITIVE_INFINITY : Float.NaN;
          default -> Float.intBitsToFloat((exponent + 112) << 23 | fraction << 13);
        };
    return half >= 0x8000 ? -size : size;
  }
}
