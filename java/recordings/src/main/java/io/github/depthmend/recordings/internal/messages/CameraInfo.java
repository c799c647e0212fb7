package io.github.depthmend.recordings.internal.messages;

import io.github.depthmend.Camera;
import io.github.depthmend.Pose;
import io.github.depthmend.recordings.internal.bytes.Cursor;
import io.github.depthmend.recordings.internal.bytes.Malformed;
import java.util.Arrays;
import java.util.Locale;

/**
 * ROS's description of a camera.
 *
 * @param r turns the raw image's axes into the rectified one's
 * @param region the left, top, width and height that are read out
 * @param binning how many of the sensor's pixels make one, across and down
 */
@SuppressWarnings("ArrayRecordComponent") // Only compared by sameAs.
public record CameraInfo(
    String frame,
    String model,
    double[] d,
    double[] k,
    double[] r,
    double[] p,
    int[] region,
    int[] binning) {
  /** What follows the header. */
  public static CameraInfo read(String frame, Cursor in) throws Malformed {
    int height = (int) in.unsigned32();
    int width = (int) in.unsigned32();
    String model = in.text();
    double[] d = in.doubles(in.unsigned32());
    double[] k = in.doubles(9);
    double[] r = in.doubles(9);
    double[] p = in.doubles(12);
    int[] binning = {Math.max(1, (int) in.unsigned32()), Math.max(1, (int) in.unsigned32())};
    int left = (int) in.unsigned32();
    int top = (int) in.unsigned32();
    int rows = (int) in.unsigned32();
    int columns = (int) in.unsigned32();
    return new CameraInfo(
        frame,
        model,
        d,
        k,
        r,
        p,
        rows == 0 || columns == 0
            ? new int[] {0, 0, width, height}
            : new int[] {left, top, columns, rows},
        binning);
  }

  /** {@code k} is fx, fy, cx and cy. */
  public static CameraInfo of(int width, int height, double[] k, String model, double[] d) {
    return new CameraInfo(
        "",
        model,
        d,
        new double[] {k[0], 0, k[2], 0, k[1], k[3], 0, 0, 1},
        new double[9],
        new double[12],
        new int[] {0, 0, width, height},
        new int[] {1, 1});
  }

  public boolean sameAs(CameraInfo other) {
    return Arrays.deepEquals(
        new Object[] {frame, model, d, k, r, p, region, binning},
        new Object[] {
          other.frame, other.model, other.d, other.k, other.r, other.p, other.region, other.binning
        });
  }

  /** A driver without a calibration sends zeros. */
  public boolean isCalibrated() {
    return k[0] != 0 || p[0] != 0;
  }

  public boolean hasSize(int width, int height) {
    return region[2] / binning[0] == width && region[3] / binning[1] == height;
  }

  /** Throws {@link IllegalArgumentException} with the cause if it describes none. */
  public Camera camera(boolean rectified) {
    return unbinned(rectified || k[0] == 0)
        .scaledTo(region[2] / binning[0], region[3] / binning[1]);
  }

  private Camera unbinned(boolean rectified) {
    if (rectified && p[0] != 0) {
      return pinhole(p[0], p[1], p[2], p[5], p[6]);
    } else if (k[6] != 0 || k[7] != 0) {
      throw new IllegalArgumentException("The matrix K is transposed.");
    }
    Camera pinhole = pinhole(k[0], k[1], k[2], k[4], k[5]);
    String name = model.toLowerCase(Locale.ROOT).replaceAll("[-_ ]", "");
    boolean fisheye = name.matches("equidistant|fisheye|kannalabrandt4");
    if (rectified
        || name.equals("none")
        || (!fisheye && Arrays.stream(d).allMatch(value -> value == 0))) {
      return pinhole;
    }
    int most = fisheye ? 4 : 8;
    // librealsense projects its inverse and modified kinds with nearly the usual formula.
    if (!(fisheye
            || name.matches("|plumbbob|radtan|rationalpolynomial|(inverse|modified)?brownconrady"))
        || Arrays.stream(d).skip(most).anyMatch(value -> value != 0)) {
      throw new IllegalArgumentException(
          "The distortion model \"%.40s\" with %s coefficients is not supported."
              .formatted(model, d.length));
    }
    return fisheye
        ? pinhole.withFisheye(Arrays.copyOf(d, most))
        : pinhole.withDistortion(Arrays.copyOf(d, most));
  }

  private Camera pinhole(double fx, double skew, double cx, double fy, double cy) {
    if (Math.abs(skew) > 2e-3 * Math.abs(fx)) {
      throw new IllegalArgumentException("The pixels are skewed.");
    }
    return Camera.pinhole(region[2], region[3], fx, fy, cx - region[0], cy - region[1]);
  }

  /**
   * R, which is often left at zero. Throws {@link IllegalArgumentException} if it is no rotation.
   */
  public Pose rectification() {
    return Arrays.stream(r).allMatch(value -> value == 0)
        ? Pose.identity()
        : Pose.of(r, new double[3]);
  }

  /** From a stereo pair's first camera to this one, both rectified: the last column of P. */
  public Pose fromFirstCamera() {
    if (p[0] == 0 || p[5] == 0 || (p[3] == 0 && p[7] == 0 && p[11] == 0)) {
      return Pose.identity();
    }
    return Pose.of(
        Pose.identity().rotation(),
        new double[] {(p[3] - p[2] * p[11]) / p[0], (p[7] - p[6] * p[11]) / p[5], p[11]});
  }
}
