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
    SampleSink sink = new SampleSink(size, channels, type);
    int rowLength = size.width() * channels;
    int step = pixelStride * type.bytes;
    for (int y = 0; y < size.height(); y++) {
      for (int channel = 0; channel < channels; channel++) {
        int from = start + (y * rowStride + channel * channelStride) * type.bytes;
        int end = (y + 1) * rowLength;
        for (int to = y * rowLength + channel; to < end; to += channels, from += step) {
          sink.put(to, type.read(data, from));
        }
      }
    }
    return sink.pixels();
  }
}
