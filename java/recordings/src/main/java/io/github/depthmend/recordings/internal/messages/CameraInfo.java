package io.github.depthmend.recordings.internal.messages;

import io.github.depthmend.Camera;
import io.github.depthmend.recordings.internal.bytes.Cursor;
import io.github.depthmend.recordings.internal.bytes.Malformed;
import java.util.Arrays;
import java.util.Locale;

/**
 * ROS's description of a camera. {@code region} is the left, top, width and height that are read
 * out.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record CameraInfo(
    String frame,
    int width,
    int height,
    String model,
    double[] d,
    double[] k,
    double[] p,
    int[] region) {
  public static CameraInfo read(RosMessages message) throws Malformed {
    String frame = message.header().frame();
    Cursor in = message.rest();
    int height = (int) in.unsigned32();
    int width = (int) in.unsigned32();
    String model = in.text();
    double[] d = in.doubles(in.unsigned32());
    double[] k = in.doubles(9);
    in.skip(9 * Double.BYTES);
    double[] p = in.doubles(12);
    in.skip(8);
    int left = (int) in.unsigned32();
    int top = (int) in.unsigned32();
    int rows = (int) in.unsigned32();
    int columns = (int) in.unsigned32();
    return new CameraInfo(
        frame,
        width,
        height,
        model,
        d,
        k,
        p,
        rows == 0 || columns == 0
            ? new int[] {0, 0, width, height}
            : new int[] {left, top, columns, rows});
  }

  /** A driver without a calibration sends zeros. */
  public boolean isCalibrated() {
    return k[0] != 0;
  }

  /** Throws {@link IllegalArgumentException} with the cause if it describes none. */
  public Camera camera(boolean rectified) {
    if (rectified && p[0] != 0) {
      return Camera.pinhole(region[2], region[3], p[0], p[5], p[2] - region[0], p[6] - region[1]);
    }
    Camera pinhole =
        Camera.pinhole(region[2], region[3], k[0], k[4], k[2] - region[0], k[5] - region[1]);
    String name = model.toLowerCase(Locale.ROOT).replaceAll("[-_ ]", "");
    boolean fisheye = name.matches("equidistant|fisheye|kannalabrandt4");
    if (rectified
        || name.equals("none")
        || (!fisheye && Arrays.stream(d).allMatch(value -> value == 0))) {
      return pinhole;
    }
    int most = fisheye ? 4 : 8;
    // librealsense projects its inverse and modified kinds with nearly the usual formula.
    if (!(fisheye || name.matches("|plumbbob|rationalpolynomial|(inverse|modified)?brownconrady"))
        || Arrays.stream(d).skip(most).anyMatch(value -> value != 0)) {
      throw new IllegalArgumentException(
          "The distortion model \"%.40s\" with %s coefficients is not supported."
              .formatted(model, d.length));
    }
    return fisheye
        ? pinhole.withFisheye(Arrays.copyOf(d, most))
        : pinhole.withDistortion(Arrays.copyOf(d, most));
  }
}
