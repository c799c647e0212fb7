package io.github.depthmend.io.internal.points;

import io.github.depthmend.io.internal.Bytes;
import io.github.depthmend.io.internal.FormatException;
import io.github.depthmend.io.internal.NumberType;
import java.nio.ByteBuffer;

/** Where one coordinate of all points lies in a binary file, in bytes. */
record Column(NumberType type, long start, long stride) {
  private static final int MOST_POINTS = 1 << 26;

  static void requireCount(long count) throws FormatException {
    if (count < 1 || count > MOST_POINTS) {
      throw new FormatException(
          "has %s points, but a scan must have from 1 to %s: check that it is not damaged, or split it"
              .formatted(count, MOST_POINTS));
    }
  }

  static float[] read(ByteBuffer file, long count, Column[] columns) throws FormatException {
    requireCount(count);
    for (Column column : columns) {
      Bytes.require(file, column.start, 0);
      Bytes.require(file, 0, column.stride);
      Bytes.require(file, column.start + (count - 1) * column.stride, column.type.bytes());
    }
    float[] coordinates = new float[3 * (int) count];
    for (int i = 0; i < coordinates.length; i++) {
      Column column = columns[i % 3];
      int point = i / 3;
      coordinates[i] = column.type.read(file, (int) (column.start + point * column.stride));
    }
    return coordinates;
  }
}
