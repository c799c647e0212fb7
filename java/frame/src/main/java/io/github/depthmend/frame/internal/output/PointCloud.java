package io.github.depthmend.frame.internal.output;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.github.depthmend.Camera;
import io.github.depthmend.Capture;
import io.github.depthmend.DepthMap;
import io.github.depthmend.Restoration;
import io.github.depthmend.Rig;
import io.github.depthmend.frame.internal.text.BadInputException;
import io.github.depthmend.io.Frame;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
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
  private static final int POINT_BYTES = 3 * Float.BYTES + 3;

  /** The heap that encoding takes for each pixel: its coordinates, and its part of the file. */
  public static final int PIXEL_BYTES = 3 * Float.BYTES + POINT_BYTES;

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
    int width = result.depth().width();
    int pixels = width * result.depth().height();
    requireSize(pixels);
    float[] xyz = new float[3 * pixels];
    distances(frame, result.depth(), scale).copyPointsTo(FloatBuffer.wrap(xyz));
    IntPredicate isPoint = pixel -> !Float.isNaN(xyz[3 * pixel]);
    int points = (int) IntStream.range(0, pixels).filter(isPoint).count();
    byte[] header = HEADER.formatted(points).getBytes(US_ASCII);
    ByteBuffer file =
        ByteBuffer.allocate(header.length + points * POINT_BYTES)
            .order(ByteOrder.LITTLE_ENDIAN)
            .put(header);
    for (int pixel = 0; pixel < pixels; pixel++) {
      if (isPoint.test(pixel)) {
        int rgb = frame.guide().rgb(pixel % width, pixel / width);
        file.putFloat(xyz[3 * pixel]).putFloat(xyz[3 * pixel + 1]).putFloat(xyz[3 * pixel + 2]);
        file.put((byte) (rgb >> 16)).put((byte) (rgb >> 8)).put((byte) rgb);
      }
    }
    return file.array();
  }

  /** The result as z in the output's units, with the camera that the library unprojects it by. */
  private DepthMap distances(Frame frame, DepthMap map, double scale) {
    Camera camera = cameraOf(map, intrinsics).orElseThrow();
    // Disparities are in pixels of the depth map, and so must the focal length be.
    double product =
        baseline == null ? 0 : baseline * camera.fx() * frame.depth().width() / map.width();
    float[] z = map.toFloatArray();
    for (int i = 0; i < z.length; i++) {
      z[i] = (float) (baseline == null ? z[i] * scale : product / (z[i] * scale));
    }
    return DepthMap.ofFloat(map.width(), map.height(), z)
        .withCapture(Capture.unknown().withRig(Rig.aligned(camera)));
  }

  /** That of the user's fx, fy, cx and cy, or else the result's own. */
  public static Optional<Camera> cameraOf(DepthMap result, double @Nullable [] k) {
    return k != null
        ? Optional.of(Camera.pinhole(result.width(), result.height(), k[0], k[1], k[2], k[3]))
        : result.capture().rig().map(Rig::guide);
  }
}
