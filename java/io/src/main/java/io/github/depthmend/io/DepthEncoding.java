package io.github.depthmend.io;

import io.github.depthmend.Capture;
import io.github.depthmend.Confidence;
import io.github.depthmend.DepthMap;
import io.github.depthmend.Guide;
import io.github.depthmend.SampleType;

/** How a file's values hold the depth. An unpacked map knows its unit. */
public enum DepthEncoding {
  /** As {@link #PLAIN}, unless the values are clearly {@link #DEPTH16}. */
  AUTO,
  /** The values are the depth. */
  PLAIN,
  /** Android's: millimetres in the low 13 bits, and a confidence in the top three. */
  DEPTH16,
  /** That of SUN3D and SUN RGB-D: millimetres, rotated three bits to the left. */
  SUN3D,
  /** CARLA's: 24 bits of a kilometre, with the lowest in red. It is unpacked to metres. */
  CARLA,
  /**
   * The Kinect's 11-bit readings, which become metres with the NYU Depth V2 toolbox's constants.
   */
  NYU_RAW;

  private static final int LOW_BITS = 0x1fff;

  /**
   * Unpacks a map.
   *
   * @param stored 16-bit samples; for {@link #CARLA}, floats of red + 256 green + 65536 blue
   * @return the depth, with its confidence if the encoding has one
   * @throws IllegalArgumentException if the samples have another type
   */
  public DepthMap unpack(DepthMap stored) {
    if (this == PLAIN || (this == AUTO && !looksLikeDepth16(stored))) {
      return stored;
    }
    if (stored.sampleType() != (this == CARLA ? SampleType.FLOAT : SampleType.UNSIGNED_16)) {
      throw new IllegalArgumentException(
          "The samples are not " + (this == CARLA ? "8-bit RGB." : "16-bit integers."));
    }
    int width = stored.width();
    int height = stored.height();
    float[] values = stored.toFloatArray();
    if (this == CARLA || this == NYU_RAW) {
      for (int i = 0; i < values.length; i++) {
        double value = values[i];
        values[i] =
            (float)
                (this == CARLA
                    ? 1000 * value / 0xffffff
                    : value > 0 && value < 1092 ? 351.3 / (1092.5 - value) : 0);
      }
      return inUnits(DepthMap.ofFloat(width, height, values), stored, 1);
    }
    short[] millimetres = new short[values.length];
    for (int i = 0; i < values.length; i++) {
      int bits = (int) values[i];
      millimetres[i] = (short) (this == SUN3D ? bits >> 3 | bits << 13 : bits & LOW_BITS);
      // 0 is full confidence, and 1 to 7 run from none to six sevenths.
      values[i] = ((bits >> 13) + 7) % 8 / 7f;
    }
    DepthMap depth = inUnits(DepthMap.ofUnsigned16(width, height, millimetres), stored, 0.001);
    return this == SUN3D ? depth : depth.withConfidence(Confidence.ofFloat(width, height, values));
  }

  private static DepthMap inUnits(DepthMap depth, DepthMap stored, double metres) {
    Capture capture = stored.capture().withUnit(metres);
    return depth.withCapture(capture);
  }

  /** The numbers that {@link #CARLA} unpacks. */
  static DepthMap numbersOf(Guide picture) {
    float[] values = new float[picture.width() * picture.height()];
    for (int i = 0; i < values.length; i++) {
      values[i] = Integer.reverseBytes(picture.rgb(i % picture.width(), i / picture.width())) >>> 8;
    }
    return DepthMap.ofFloat(picture.width(), picture.height(), values);
  }

  /** Where the confidence changes, a value jumps by a multiple of 8192 and the rest of it stays. */
  static boolean looksLikeDepth16(DepthMap map) {
    int jumps = 0;
    int exact = 0;
    int rows = map.sampleType() == SampleType.UNSIGNED_16 ? map.height() : 0;
    for (int y = 1; y < rows; y += Math.max(1, rows / 64)) {
      for (int x = 1; x < map.width(); x++) {
        int own = (int) map.get(x, y);
        int left = (int) map.get(x - 1, y);
        if (Math.abs(own - left) > 4096 && (own & LOW_BITS) > 255 && (left & LOW_BITS) > 255) {
          jumps++;
          // Eight bits that were scaled to sixteen have such steps too, but no others.
          boolean fine = own % 256 != 0 && own % 257 != 0;
          exact += fine && Math.abs((own & LOW_BITS) - (left & LOW_BITS)) < 64 ? 1 : 0;
        }
      }
    }
    return exact >= 16 && exact > 0.6 * jumps;
  }

  /** Under 8 m, the three bits that wrap around are 0. That is no proof. */
  static boolean looksLikeSun3d(DepthMap map) {
    int bits = 0;
    int count = map.sampleType() == SampleType.UNSIGNED_16 ? map.width() * map.height() : 0;
    int first = 0;
    boolean varied = false;
    for (int i = 0; i < count && (bits & 7) == 0; i++) {
      int value = (int) map.get(i % map.width(), i / map.width());
      bits |= value;
      first = first == 0 ? value : first;
      varied |= value != 0 && Math.abs(value - first) == 8;
    }
    return varied && (bits & 7) == 0 && bits > 8192;
  }
}
