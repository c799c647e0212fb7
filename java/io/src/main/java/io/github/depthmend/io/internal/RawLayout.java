package io.github.depthmend.io.internal;

import java.nio.ByteBuffer;

/**
 * Where uncompressed samples lie in a buffer. The start is in bytes and the strides are in samples;
 * a stride may be negative. The caller has checked that the buffer holds them all.
 *
 * @param channels how many to read: 1 or 3
 */
record RawLayout(
    NumberType type, int channels, int start, int rowStride, int pixelStride, int channelStride) {

  Pixels read(ByteBuffer data, Header size) {
    int rowLength = size.width() * channels;
    byte[] bytes = new byte[type == NumberType.UINT8 ? rowLength * size.height() : 0];
    short[] shorts = new short[type == NumberType.UINT16 ? rowLength * size.height() : 0];
    float[] floats = new float[type.decodedBytes() == 4 ? rowLength * size.height() : 0];
    int step = pixelStride * type.bytes;
    for (int y = 0; y < size.height(); y++) {
      for (int channel = 0; channel < channels; channel++) {
        int from = start + (y * rowStride + channel * channelStride) * type.bytes;
        int end = (y + 1) * rowLength;
        for (int to = y * rowLength + channel; to < end; to += channels, from += step) {
          if (type == NumberType.UINT8) {
            bytes[to] = data.get(from);
          } else if (type == NumberType.UINT16) {
            shorts[to] = data.getShort(from);
          } else {
            floats[to] = type.read(data, from);
          }
        }
      }
    }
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
