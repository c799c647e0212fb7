package io.github.depthmend.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.github.depthmend.DepthMap;
import io.github.depthmend.Guide;
import io.github.depthmend.frame.BadInputException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.function.DoubleUnaryOperator;

/** A binary PLY file of a pinhole camera's points: x runs right, y down and z forward. */
record PointCloud(
    Path path, double fx, double fy, double cx, double cy, DoubleUnaryOperator toDepth) {
  static final int POINT_BYTES = 3 * Float.BYTES + 3;

  /** The file is built in one array. */
  private static final long MOST_POINTS = 140_000_000;

  private static final String HEADER =
      """
      ply
      format binary_little_endian 1.0
      element vertex %s
      property float x
      property float y
      property float z
      property uchar red
      property uchar green
      property uchar blue
      end_header
      """;

  static void requireSize(long pixels) {
    if (pixels > MOST_POINTS) {
      throw new BadInputException(
          "--point-cloud holds at most %s points, but the guide has %s pixels: use a smaller guide."
              .formatted(MOST_POINTS, pixels));
    }
  }

  /** A point for each pixel that has a depth in front of the camera, in the order of the rows. */
  byte[] encode(DepthMap map, Guide guide) {
    int points = 0;
    for (int y = 0; y < map.height(); y++) {
      for (int x = 0; x < map.width(); x++) {
        points += Double.isNaN(depth(map, x, y)) ? 0 : 1;
      }
    }
    byte[] header = HEADER.formatted(points).getBytes(US_ASCII);
    byte[] content = new byte[header.length + points * POINT_BYTES];
    ByteBuffer file = ByteBuffer.wrap(content).order(ByteOrder.LITTLE_ENDIAN).put(header);
    for (int y = 0; y < map.height(); y++) {
      for (int x = 0; x < map.width(); x++) {
        double z = depth(map, x, y);
        if (!Double.isNaN(z)) {
          int rgb = guide.rgb(x, y);
          file.putFloat((float) ((x - cx) * z / fx)).putFloat((float) ((y - cy) * z / fy));
          file.putFloat((float) z).put((byte) (rgb >> 16)).put((byte) (rgb >> 8)).put((byte) rgb);
        }
      }
    }
    return content;
  }

  private double depth(DepthMap map, int x, int y) {
    double z = toDepth.applyAsDouble(map.get(x, y));
    return z > 0 && z <= Float.MAX_VALUE ? z : Double.NaN;
  }
}
