package io.github.depthmend.frame.internal.output;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.github.depthmend.Camera;
import io.github.depthmend.DepthMap;
import io.github.depthmend.Restoration;
import io.github.depthmend.Rig;
import io.github.depthmend.frame.internal.text.BadInputException;
import io.github.depthmend.internal.geometry.Unprojection;
import io.github.depthmend.io.Frame;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A binary PLY file of a camera's points: x runs right, y down and z forward.
 *
 * @param intrinsics fx, fy, cx and cy, or null for the result's own camera
 * @param baseline for a result that is disparity
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record PointCloud(
    double @Nullable [] intrinsics, boolean fromDisparity, @Nullable Double baseline) {
  public static final int POINT_BYTES = 3 * Float.BYTES + 3;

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

  private interface Visitor {
    void visit(int column, int row, double x, double y, double z);
  }

  public static void requireSize(long pixels) {
    if (pixels > MOST_POINTS) {
      throw new BadInputException(
          "--point-cloud holds at most %s points, but the guide has %s pixels: use a smaller guide."
              .formatted(MOST_POINTS, pixels));
    }
  }

  /** All that decides its points but the frame. Resume records hold its checksum. */
  public String describe() {
    return " cloud " + Arrays.toString(intrinsics) + " " + baseline;
  }

  /**
   * A point for each pixel that has a depth in front of the camera, in the order of the rows.
   *
   * @param scale turns the input's units into the output's
   */
  byte[] encode(Frame frame, Restoration result, double scale) {
    if (fromDisparity && baseline == null && result.registered().isEmpty()) {
      throw new BadInputException(
          "A point cloud takes --disparity and --baseline together: add --baseline.");
    }
    if (cameraOf(result.depth(), intrinsics).isEmpty()) {
      throw new BadInputException(
          "--point-cloud needs the camera, which the recording lacks: add --intrinsics or --calibration.");
    }
    requireSize((long) result.depth().width() * result.depth().height());
    int[] points = {0};
    visit(frame, result.depth(), scale, (column, row, x, y, z) -> points[0]++);
    byte[] header = HEADER.formatted(points[0]).getBytes(US_ASCII);
    ByteBuffer file =
        ByteBuffer.allocate(header.length + points[0] * POINT_BYTES)
            .order(ByteOrder.LITTLE_ENDIAN)
            .put(header);
    visit(
        frame,
        result.depth(),
        scale,
        (column, row, x, y, z) -> {
          int rgb = frame.guide().rgb(column, row);
          file.putFloat((float) x).putFloat((float) y).putFloat((float) z);
          file.put((byte) (rgb >> 16)).put((byte) (rgb >> 8)).put((byte) rgb);
        });
    return file.array();
  }

  private void visit(Frame frame, DepthMap map, double scale, Visitor visitor) {
    Camera camera = cameraOf(map, intrinsics).orElseThrow();
    // Disparities are in pixels of the depth map, and so must the focal length be.
    double product =
        baseline == null ? 0 : baseline * camera.fx() * frame.depth().width() / map.width();
    for (int row = 0; row < map.height(); row++) {
      for (int column = 0; column < map.width(); column++) {
        double value = map.get(column, row) * scale;
        double z = baseline == null ? value : product / value;
        double[] point = Unprojection.point(camera::ray, column, row, z);
        if (point != null) {
          visitor.visit(column, row, point[0], point[1], point[2]);
        }
      }
    }
  }

  /** That of the user's fx, fy, cx and cy, or else the result's own. */
  public static Optional<Camera> cameraOf(DepthMap result, double @Nullable [] k) {
    return k != null
        ? Optional.of(Camera.pinhole(result.width(), result.height(), k[0], k[1], k[2], k[3]))
        : result.capture().rig().map(Rig::guide);
  }
}
