package io.github.depthmend.recordings.internal.output;

import io.github.depthmend.DepthMap;
import io.github.depthmend.SampleType;
import java.nio.ByteBuffer;
import java.util.function.DoubleUnaryOperator;

/** The two forms that ROS allows for depth. */
enum DepthEncoding {
  /** A hole is 0. */
  WHOLE_MILLIMETRES("16UC1", Short.BYTES),
  /** A hole is NaN. */
  FLOAT_METRES("32FC1", Float.BYTES);

  private static final int LARGEST = 0xffff;

  final String rosName;
  final int bytes;

  DepthEncoding(String rosName, int bytes) {
    this.rosName = rosName;
    this.bytes = bytes;
  }

  /** Whole millimetres only where the input had them: another unit could lose range or steps. */
  static DepthEncoding of(SampleType input, double metresInAUnit) {
    return input != SampleType.FLOAT && Math.abs(1000 * metresInAUnit - 1) < 1e-6
        ? WHOLE_MILLIMETRES
        : FLOAT_METRES;
  }

  /** What 16 bits cannot hold is a hole, rather than a false wall. */
  void putDepths(DepthMap depth, double metresInAUnit, ByteBuffer pixels) {
    put(
        depth,
        metresInAUnit,
        value -> value > 0 && value < LARGEST + 0.5 ? Math.max(1, Math.rint(value)) : 0,
        pixels);
  }

  /** A bound stays one only if it is rounded up. The largest value stands for all above it. */
  void putBounds(DepthMap bounds, double metresInAUnit, ByteBuffer pixels) {
    put(bounds, metresInAUnit, value -> value < LARGEST ? Math.ceil(value) : LARGEST, pixels);
  }

  private void put(
      DepthMap map, double metresInAUnit, DoubleUnaryOperator rounding, ByteBuffer pixels) {
    for (int y = 0; y < map.height(); y++) {
      for (int x = 0; x < map.width(); x++) {
        if (this == WHOLE_MILLIMETRES) {
          pixels.putShort((short) (int) rounding.applyAsDouble(map.get(x, y)));
        } else {
          pixels.putFloat((float) (map.get(x, y) * metresInAUnit));
        }
      }
    }
  }
}
