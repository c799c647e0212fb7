package io.github.depthmend.io.internal.calibration;

import io.github.depthmend.Camera;
import io.github.depthmend.io.internal.FormatException;
import java.util.List;

/**
 * The factory calibration of the Azure Kinect and the Orbbec Femto. It describes each whole sensor,
 * of which a mode is a binned and cropped part.
 */
final class AzureKinect {
  /** A mode's size, the side of the whole sensor at its binning, and the corner of its crop. */
  private record DepthMode(int width, int height, int side, int left, int top) {}

  private static final List<DepthMode> DEPTH_MODES =
      List.of(
          new DepthMode(320, 288, 512, 96, 90),
          new DepthMode(640, 576, 1024, 192, 180),
          new DepthMode(512, 512, 512, 0, 0),
          new DepthMode(1024, 1024, 1024, 0, 0));

  private AzureKinect() {}

  static void read(Fields information, Parts parts) throws FormatException {
    for (Fields camera : information.children("Cameras")) {
      String purpose = camera.text("Purpose");
      if (purpose.endsWith("Depth") || purpose.endsWith("PhotoVideo")) {
        boolean depth = purpose.endsWith("Depth");
        Fields intrinsics = camera.child("Intrinsics");
        double[] parameters = parameters(intrinsics, parts);
        double shape = camera.number("SensorHeight") / camera.number("SensorWidth");
        Intrinsics modes =
            (width, height, role, notes) ->
                depth
                    ? depthCamera(intrinsics, parameters, width, height)
                    : cropped(
                        intrinsics,
                        parameters,
                        width,
                        height,
                        width,
                        width * shape,
                        0,
                        (width * shape - height) / 2);
        parts.add(
            Device.of(depth ? "depth" : "color", depth ? Role.DEPTH : Role.GUIDE, modes)
                .at(camera.child("Rt").pose("Rotation", "Translation").inverse()));
      }
    }
    parts.setUnit(0.001);
  }

  /** cx, cy, fx and fy as shares of the sensor; k1 to k6; the centre of distortion; p2 and p1. */
  private static double[] parameters(Fields intrinsics, Parts parts) throws FormatException {
    String model = intrinsics.text("ModelType");
    double[] parameters = intrinsics.numbers("ModelParameters");
    if (parameters.length < 14) {
      throw intrinsics.wrong("ModelParameters", "fewer than 14 numbers");
    } else if (model.endsWith("Rational6KT")) {
      parts.remark("has a prototype's lens model, which is taken for Brown-Conrady");
    } else if (!model.endsWith("BrownConrady")) {
      throw new FormatException(
          "has the unknown distortion model \"%.60s\": give a factory calibration"
              .formatted(model));
    }
    return parameters;
  }

  private static Camera depthCamera(Fields fields, double[] parameters, int width, int height)
      throws FormatException {
    for (DepthMode mode : DEPTH_MODES) {
      if (mode.width == width && mode.height == height) {
        return cropped(
            fields, parameters, width, height, mode.side, mode.side, mode.left, mode.top);
      }
    }
    throw new FormatException(
        "has no depth mode of %s x %s: give the raw depth, not one that is transformed to the colour camera"
            .formatted(width, height));
  }

  private static Camera cropped(
      Fields fields,
      double[] p,
      int width,
      int height,
      double wholeWidth,
      double wholeHeight,
      double left,
      double top)
      throws FormatException {
    // Early devices were calibrated in 16:9, which is the middle of the sensor's 4:3.
    if (4L * height > 3L * width && top < 0) {
      throw new FormatException(
          "has no colour mode of %s x %s: give the image as the camera took it"
              .formatted(width, height));
    }
    return fields.checked(
        "ModelParameters",
        () ->
            Camera.pinhole(
                    width,
                    height,
                    p[2] * wholeWidth,
                    p[3] * wholeHeight,
                    p[0] * wholeWidth - left - 0.5,
                    p[1] * wholeHeight - top - 0.5)
                .withDistortion(p[4], p[5], p[13], p[12], p[6], p[7], p[8], p[9]));
  }
}
