package io.github.depthmend.io.internal;

/** Collects samples of any stored type in the narrowest array that {@link Pixels} has for it. */
final class SampleSink {
  private final Header size;
  private final int channels;
  private final NumberType type;
  private final byte[] bytes;
  private final short[] shorts;
  private final float[] floats;

  SampleSink(Header size, int channels, NumberType type) {
    this.size = size;
    this.channels = channels;
    this.type = type;
    int length = size.pixels() * channels;
    bytes = new byte[type == NumberType.UINT8 ? length : 0];
    shorts = new short[type == NumberType.UINT16 ? length : 0];
    floats = new float[type.decodedBytes() == Float.BYTES ? length : 0];
  }

  void put(int index, float sample) {
    if (type == NumberType.UINT8) {
      bytes[index] = (byte) (int) sample;
    } else if (type == NumberType.UINT16) {
      shorts[index] = (short) (int) sample;
    } else {
      floats[index] = sample;
    }
  }

  Pixels pixels() {
    if (type == NumberType.UINT8) {
      return Pixels.of(size, channels, bytes);
    } else if (type == NumberType.UINT16) {
      return Pixels.of(size, channels, shorts);
    }
    return type.isFloat()
        ? Pixels.of(size, channels, floats)
        : Pixels.ofIntegers(size, channels, floats);
  }
}
