package io.github.depthmend;

import io.github.depthmend.internal.Plane;
import java.nio.Buffer;
import java.nio.FloatBuffer;
import java.nio.ShortBuffer;
import java.util.OptionalInt;

/**
 * The caller's floats or shorts for a map of the result's size.
 *
 * @param stride in its elements; empty for packed rows
 */
record OutputBuffer(Buffer buffer, OptionalInt stride) {
  static OutputBuffer of(Buffer buffer, OptionalInt stride) {
    if (buffer.isReadOnly()) {
      throw new IllegalArgumentException("A buffer for a result must not be read-only.");
    }
    return new OutputBuffer(buffer.slice(), stride);
  }

  void requireRoom(String what, int width, int height) {
    Checks.rows(what, width, height, 1, stride.orElse(width), buffer.remaining());
  }

  void write(Plane map, int width, int height) {
    int step = stride.orElse(width);
    if (buffer instanceof FloatBuffer floats && map.width() == width && map.height() == height) {
      for (int y = 0; y < height; y++) {
        floats.put(y * step, map.values(), y * width, width);
      }
    } else {
      int gap = step - width;
      map.visitAt(width, height, (i, value) -> put(gap == 0 ? i : i + i / width * gap, value));
    }
  }

  private void put(int index, float value) {
    if (buffer instanceof ShortBuffer shorts) {
      int whole = Float.isNaN(value) ? 0 : Math.max(1, Math.min(65535, Math.round(value)));
      shorts.put(index, (short) whole);
    } else {
      ((FloatBuffer) buffer).put(index, value);
    }
  }
}
