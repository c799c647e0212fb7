package io.github.depthmend;

import io.github.depthmend.FrameBuffers.Colours;
import io.github.depthmend.FrameBuffers.Rows;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.ShortBuffer;

/** Copies a caller's buffers into arrays that it keeps from frame to frame. */
final class BufferReader {
  private float[] samples = {};
  private float[] weights = {};
  private short[] shorts = {};
  private byte[] pixels = {};
  private byte[] row = {};
  private Guide blank = Guide.blank(1, 1);

  /** The result holds until the next call. */
  Input read(FrameBuffers buffers) {
    Rows<?> depth = buffers.depth;
    samples = sized(samples, depth.width() * depth.height());
    for (int y = 0; y < depth.height(); y++) {
      if (depth.buffer() instanceof FloatBuffer floats) {
        floats.get(y * depth.stride(), samples, y * depth.width(), depth.width());
      } else {
        readShorts((ShortBuffer) depth.buffer(), y * depth.stride(), y, depth.width());
      }
    }
    ByteBuffer confidence = buffers.confidence;
    if (confidence != null) {
      weights = sized(weights, samples.length);
      for (int i = 0; i < weights.length; i++) {
        weights[i] = Byte.toUnsignedInt(confidence.get(i));
      }
      Confidence.normalise(weights);
    }
    Colours guide = buffers.guide;
    Input input =
        new Input(
            depth.width(),
            depth.height(),
            samples,
            confidence == null ? null : weights,
            Input.Kind.GRID,
            buffers.capture,
            guide == null ? blankGuide(depth) : readGuide(guide));
    return guide == null ? input.unguided() : input;
  }

  private Guide blankGuide(Rows<?> depth) {
    if (blank.width() != depth.width() || blank.height() != depth.height()) {
      blank = Guide.blank(depth.width(), depth.height());
    }
    return blank;
  }

  private void readShorts(ShortBuffer buffer, int start, int y, int width) {
    shorts = shorts.length == width ? shorts : new short[width];
    buffer.get(start, shorts);
    for (int x = 0; x < width; x++) {
      samples[y * width + x] = Short.toUnsignedInt(shorts[x]);
    }
  }

  private Guide readGuide(Colours guide) {
    Rows<ByteBuffer> rows = guide.rows();
    int length = rows.width() * rows.height() * guide.layout().channels();
    int rowLength = rows.width() * guide.layout().bytes;
    pixels = pixels.length == length ? pixels : new byte[length];
    row = row.length == rowLength ? row : new byte[rowLength];
    return Guide.packed(rows, guide.layout(), row, pixels);
  }

  static float[] sized(float[] kept, int length) {
    return kept.length == length ? kept : new float[length];
  }
}
