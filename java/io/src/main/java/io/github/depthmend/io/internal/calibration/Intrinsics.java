package io.github.depthmend.io.internal.calibration;

import io.github.depthmend.Camera;
import io.github.depthmend.Limits;
import io.github.depthmend.io.internal.FormatException;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Consumer;

/** A camera as a file describes it, which may be for another size of image or for none. */
interface Intrinsics {
  /**
   * The camera of images of this size.
   *
   * @param role what messages call such an image
   */
  Camera at(int width, int height, String role, Consumer<String> notes) throws FormatException;

  /** It is rescaled to another size of the same shape. */
  static Intrinsics of(Camera camera) {
    return (width, height, role, notes) -> {
      String sizes =
          "%s x %s, and the %s is %s x %s"
              .formatted(camera.width(), camera.height(), role, width, height);
      if (!Limits.sameAspect(width, height, camera.width(), camera.height())) {
        throw new FormatException(
            "is for " + sizes + ", which has another shape: give the calibration of this mode");
      }
      if (width != camera.width() || height != camera.height()) {
        notes.accept(
            "is for " + sizes + ", so it is rescaled; that holds unless the image is cropped");
      }
      return camera.scaledTo(width, height);
    };
  }

  /** The camera's own size is of no meaning. Only its principal point can show a misfit. */
  static Intrinsics withoutSize(Camera camera) {
    return (width, height, role, notes) -> {
      if (Math.abs(camera.cx() / width - 0.5) > 0.15
          || Math.abs(camera.cy() / height - 0.5) > 0.15) {
        throw new FormatException(
            String.format(
                Locale.ROOT,
                "states no size, and its principal point at %.0f, %.0f does not fit the %s of %s x %s:"
                    + " add the size that it was made for",
                camera.cx(),
                camera.cy(),
                role,
                width,
                height));
      }
      return anywhere(camera).at(width, height, role, notes);
    };
  }

  /** The camera's own size is of no meaning, and its principal point may lie anywhere. */
  static Intrinsics anywhere(Camera camera) {
    return (width, height, role, notes) ->
        withLensOf(
            camera,
            Camera.pinhole(width, height, camera.fx(), camera.fy(), camera.cx(), camera.cy()));
  }

  /** An image of another shape is the largest part of the sensor around its centre. */
  static Intrinsics cropped(Camera camera) {
    return (width, height, role, notes) -> {
      if (Limits.sameAspect(width, height, camera.width(), camera.height())) {
        return camera.scaledTo(width, height);
      }
      notes.accept(
          "is for %s x %s, so the %s of %s x %s is taken for a centred crop"
              .formatted(camera.width(), camera.height(), role, width, height));
      double scale = Math.max((double) width / camera.width(), (double) height / camera.height());
      return withLensOf(
          camera,
          Camera.pinhole(
              width,
              height,
              scale * camera.fx(),
              scale * camera.fy(),
              scale * (camera.cx() - (camera.width() - 1) / 2.0) + (width - 1) / 2.0,
              scale * (camera.cy() - (camera.height() - 1) / 2.0) + (height - 1) / 2.0));
    };
  }

  private static Camera withLensOf(Camera lens, Camera pinhole) {
    return lens.isFisheye()
        ? pinhole.withFisheye(lens.distortion())
        : pinhole.withDistortion(lens.distortion());
  }

  /**
   * From a matrix of 3 × 3, 3 × 4 or 4 × 4. The zeros of a 3 × 3 show if it is column by column.
   */
  static Camera pinhole(Fields fields, String key, int width, int height) throws FormatException {
    int count = fields.numbers(key).length;
    int columns = count == 12 || count == 16 ? 4 : 3;
    double[] m = fields.numbers(key, columns == 4 ? count : 9);
    if (count == 9 && m[1] == 0 && m[2] == 0 && m[3] == 0 && m[5] == 0) {
      return fields.checked(key, () -> Camera.pinhole(width, height, m[0], m[4], m[6], m[7]));
    }
    if (m[columns] != 0
        || m[2 * columns] != 0
        || m[2 * columns + 1] != 0
        || Math.abs(m[1]) > 1e-3 * Math.abs(m[0])) {
      throw fields.wrong(key, "a matrix that is skewed or transposed");
    }
    return fields.checked(
        key, () -> Camera.pinhole(width, height, m[0], m[columns + 1], m[2], m[columns + 2]));
  }

  static boolean isFisheye(String model) {
    return plain(model).matches("fisheye|equi(distant)?|kannalabrandt4?");
  }

  /** librealsense prints its models as in "distortion.brown_conrady". */
  private static String plain(String model) {
    return model.toLowerCase(Locale.ROOT).replaceAll("[-_ ]|^distortion\\.", "");
  }

  /** An empty model is OpenCV's usual one. */
  static Camera distorted(Camera camera, Fields fields, String key, String model)
      throws FormatException {
    double[] all = fields.has(key) ? fields.numbers(key) : new double[0];
    boolean fisheye = isFisheye(model);
    // librealsense projects its inverse and modified kinds with nearly the usual formula.
    String usual =
        "|none|pinhole|plumbbob|(inverse|modified)?brownconrady|radtan|rational(polynomial)?";
    if (!fisheye && !plain(model).matches(usual)) {
      throw new FormatException(
          "has the unknown distortion model \"%.40s\": use brown-conrady, rational or fisheye"
              .formatted(model));
    }
    int most = fisheye ? 4 : 8;
    if (Arrays.stream(all).skip(most).anyMatch(value -> value != 0)) {
      throw fields.wrong(key, "more than the %s coefficients that are supported".formatted(most));
    }
    double[] used = Arrays.copyOf(all, most);
    return fisheye ? camera.withFisheye(used) : camera.withDistortion(used);
  }
}
