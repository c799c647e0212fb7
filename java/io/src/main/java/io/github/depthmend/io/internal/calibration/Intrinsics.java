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
      Camera sized =
          Camera.pinhole(width, height, camera.fx(), camera.fy(), camera.cx(), camera.cy());
      return camera.isFisheye()
          ? sized.withFisheye(camera.distortion())
          : sized.withDistortion(camera.distortion());
    };
  }

  /** From a matrix of 3 × 3 or 3 × 4, row by row. */
  static Camera pinhole(Fields fields, String key, int width, int height) throws FormatException {
    int columns = fields.numbers(key).length == 12 ? 4 : 3;
    double[] m = fields.numbers(key, 3 * columns);
    if (m[columns] != 0
        || m[2 * columns] != 0
        || m[2 * columns + 1] != 0
        || Math.abs(m[1]) > 1e-3 * Math.abs(m[0])) {
      throw fields.wrong(key, "a matrix that is skewed or transposed");
    }
    return fields.checked(
        key, () -> Camera.pinhole(width, height, m[0], m[columns + 1], m[2], m[columns + 2]));
  }

  /** An empty model is OpenCV's usual one. */
  static Camera distorted(Camera camera, Fields fields, String key, String model)
      throws FormatException {
    double[] all = fields.has(key) ? fields.numbers(key) : new double[0];
    String name = model.toLowerCase(Locale.ROOT).replaceAll("[-_ ]", "");
    boolean fisheye = name.matches("fisheye|equidistant|kannalabrandt4?");
    if (!fisheye
        && !name.matches("|none|pinhole|plumbbob|brownconrady|radtan|rational(polynomial)?")) {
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
