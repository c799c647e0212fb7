package io.github.depthmend.io.internal.calibration;

import io.github.depthmend.Camera;
import io.github.depthmend.io.internal.FormatException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Files of OpenCV, ROS and Open3D, and of programs that are built on them, by their usual keys. */
final class CameraFiles {
  private static final String[] MATRICES = {
    "camera_matrix", "cameraMatrix", "Camera_Matrix", "K", "k", "M", "mtx", "intrinsics"
  };
  private static final String[] DISTORTIONS = {
    "distortion_coefficients",
    "distortionCoefficients",
    "Distortion_Coefficients",
    "distCoeffs",
    "dist_coeffs",
    "dist_coeff",
    "dist",
    "D",
    "d"
  };

  private static final int[] UNSIZED = {};

  private CameraFiles() {}

  static void read(Document document, Parts parts) throws FormatException {
    Fields fields = document.fields();
    String name = fields.has("camera_name") ? fields.text("camera_name") : "";
    String frame = Transforms.frameOf(fields);
    Role named = Role.namedIn(document.name() + " " + name);
    Role role = named == Role.UNKNOWN ? Role.namedIn(frame) : named;
    name = name.isEmpty() ? document.stem() : Document.fileName(name);
    if (fields.has("camera2world_pose")) {
      readM3t(name, role, fields, parts);
      return;
    } else if (fields.has("intrinsic_matrix") || fields.isGroup("intrinsic")) {
      Fields own = fields.isGroup("intrinsic") ? fields.child("intrinsic") : fields;
      Camera camera =
          Intrinsics.pinhole(own, "intrinsic_matrix", own.whole("width"), own.whole("height"));
      parts.add(Device.of(name, role, Intrinsics.of(camera)));
    } else if (fields.find("M1", "K1", "cameraMatrix1").isPresent()) {
      parts.add(Device.of("1", Role.UNKNOWN, camera(fields, "1", UNSIZED)));
      parts.add(Device.of("2", Role.UNKNOWN, camera(fields, "2", UNSIZED)));
      PoseFiles.read(document, parts);
    } else if (fields.has("fx") && fields.find("cx", "ppx").isPresent()) {
      parts.add(Device.of(name, role, flat(fields)));
    } else if (holdsMatrix(fields) || fields.find("image_width", "distortion_model").isPresent()) {
      int[] size = size(fields);
      parts.add(
          Device.of(name, role, camera(fields, "", size))
              .inFrame(frame)
              .rectifiedBy(rectification(fields, size)));
      if (fields.find("T", "translation").isPresent()) {
        parts.remark("has a pose beside a camera, which is ignored: give it in a file of its own");
      }
    } else if (fields.has("Depth-to-color camera extrinsic matrix")) {
      parts.add(Device.of("depth", Role.DEPTH, unsized(fields, "Depth camera intrinsic matrix")));
      parts.add(Device.of("color", Role.GUIDE, unsized(fields, "Color camera intrinsic matrix")));
      parts.setPose(fields.pose("Depth-to-color camera extrinsic matrix"));
    } else if (fields.has("depthShift")) {
      parts.setDepthOffset(fields.number("depthShift") / 1000);
    } else {
      PoseFiles.read(document, parts);
    }
    readPairsRectification(fields, parts);
    if (fields.has("depth_scale")) {
      parts.remark(
          "has a depth_scale, which is ignored, as programs differ in what they mean by it");
    }
  }

  /** A short key such as "k" may mean anything, unless it holds several numbers. */
  private static boolean holdsMatrix(Fields fields) {
    return fields.find(MATRICES).filter(key -> fields.count(key) > 4).isPresent();
  }

  /** OpenCV's stereoRectify. */
  private static void readPairsRectification(Fields fields, Parts parts) throws FormatException {
    for (String camera : List.of("1", "2")) {
      if (fields.count("P" + camera) == 12 && fields.has("R" + camera)) {
        Camera pinhole = Intrinsics.pinhole(fields, "P" + camera, 1, 1);
        parts.setRectification(
            camera,
            Rectification.read(
                fields, "R" + camera, "P" + camera, pinhole, Intrinsics.anywhere(pinhole)));
      }
    }
  }

  /** A driver that has none sends zeros. */
  private static @Nullable Rectification rectification(Fields fields, int[] size)
      throws FormatException {
    String projection = fields.find("projection_matrix", "P", "p").orElse("P");
    if (fields.count(projection) != 12 || !fields.isSet(projection)) {
      return null;
    }
    Camera pinhole = pinhole(fields, projection, size);
    return Rectification.read(
        fields,
        fields.find("rectification_matrix", "R", "r").orElse("R"),
        projection,
        pinhole,
        size.length == 0 ? Intrinsics.anywhere(pinhole) : Intrinsics.of(pinhole));
  }

  /** Of a stereo pair, the size is known for neither camera, or is that of only one of them. */
  private static Intrinsics camera(Fields fields, String suffix, int[] size)
      throws FormatException {
    String matrix = fields.find(suffixed(MATRICES, suffix)).orElse(MATRICES[0] + suffix);
    String distortion = fields.find(suffixed(DISTORTIONS, suffix)).orElse("");
    String model = fields.has("distortion_model") ? fields.text("distortion_model") : "";
    if (fields.has("fisheye_model") && fields.text("fisheye_model").matches("1|true")) {
      model = "fisheye";
    }
    Camera camera = Intrinsics.distorted(pinhole(fields, matrix, size), fields, distortion, model);
    return size.length == 0 ? Intrinsics.withoutSize(camera) : Intrinsics.of(camera);
  }

  /** Of the region that ROS's camera reads out, if it names one. */
  private static Camera pinhole(Fields fields, String key, int[] size) throws FormatException {
    if (size.length == 0) {
      return Intrinsics.pinhole(fields, key, 1, 1);
    }
    Camera whole = Intrinsics.pinhole(fields, key, size[0], size[1]);
    if (!fields.isGroup("roi") || !fields.child("roi").isSet("width")) {
      return whole;
    }
    Fields region = fields.child("roi");
    int width = region.whole("width");
    int height = region.whole("height");
    double cx = whole.cx() - region.whole("x_offset");
    double cy = whole.cy() - region.whole("y_offset");
    return region.checked("", () -> Camera.pinhole(width, height, whole.fx(), whole.fy(), cx, cy));
  }

  /** A field for each number, as in librealsense's intrinsics and BOP's camera.json. */
  private static Intrinsics flat(Fields fields) throws FormatException {
    int[] size = size(fields);
    Camera pinhole =
        size.length == 0 ? fields.flatCamera(1, 1) : fields.flatCamera(size[0], size[1]);
    String list =
        fields.find("coeffs", "distortion").or(() -> fields.find(DISTORTIONS)).orElse(null);
    String modelKey = fields.find("model", "distortion_model").orElse(null);
    String model = modelKey == null ? "" : fields.text(modelKey);
    Camera camera =
        list != null
            ? Intrinsics.distorted(pinhole, fields, list, model)
            : Intrinsics.isFisheye(model)
                ? pinhole.withFisheye(fields.numbersOrZeros("k1", "k2", "k3", "k4"))
                : pinhole.withDistortion(fields.flatDistortion());
    return size.length == 0 ? Intrinsics.withoutSize(camera) : Intrinsics.of(camera);
  }

  private static String[] suffixed(String[] keys, String suffix) {
    return Arrays.stream(keys).map(key -> key + suffix).toArray(String[]::new);
  }

  private static int[] size(Fields fields) throws FormatException {
    String pair = fields.find("imageSize", "image_size").orElse(null);
    String width = fields.find("image_width", "image_Width", "width").orElse(null);
    if (pair != null) {
      double[] size = fields.numbers(pair, 2);
      return new int[] {(int) size[0], (int) size[1]};
    }
    return width == null
        ? UNSIZED
        : new int[] {
          fields.whole(width),
          fields.whole(width.replace("width", "height").replace("Width", "Height"))
        };
  }

  private static Intrinsics unsized(Fields fields, String key) throws FormatException {
    return Intrinsics.withoutSize(Intrinsics.pinhole(fields, key, 1, 1));
  }

  /** The cameras of DLR's M3T tracker. */
  private static void readM3t(String name, Role role, Fields fields, Parts parts)
      throws FormatException {
    Fields own = fields.child("intrinsics");
    int width = own.whole("width");
    int height = own.whole("height");
    double[] k = {own.number("f_u"), own.number("f_v"), own.number("pp_x"), own.number("pp_y")};
    Camera camera = own.checked("", () -> Camera.pinhole(width, height, k[0], k[1], k[2], k[3]));
    parts.add(
        Device.of(name, fields.has("depth_scale") ? Role.DEPTH : role, Intrinsics.of(camera))
            .at(fields.pose("camera2world_pose")));
    if (fields.has("depth_scale")) {
      parts.setUnit(fields.number("depth_scale"));
    }
  }
}
