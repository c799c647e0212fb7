package io.github.depthmend.io.internal.calibration;

import io.github.depthmend.Camera;
import io.github.depthmend.io.internal.FormatException;
import io.github.depthmend.io.internal.calibration.Parts.Role;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Files of OpenCV, ROS and Open3D, and of programs that are built on them, by their usual keys. */
final class CameraFiles {
  private static final String[] MATRICES = {
    "camera_matrix", "cameraMatrix", "Camera_Matrix", "K", "k", "M", "mtx"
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

  private CameraFiles() {}

  static void read(String fileName, Fields fields, Parts parts) throws FormatException {
    Role role =
        roleOf(fileName + " " + (fields.has("camera_name") ? fields.text("camera_name") : ""));
    if (fields.has("intrinsic_matrix") || fields.has("intrinsic")) {
      parts.add(role, open3d(fields.has("intrinsic") ? fields.child("intrinsic") : fields), null);
    } else if (fields.find("M1", "K1", "cameraMatrix1").isPresent()) {
      parts.add(Role.UNKNOWN, camera(fields, "1", false), null);
      parts.add(Role.UNKNOWN, camera(fields, "2", false), null);
      readPose(fields, parts);
    } else if (fields.find(MATRICES).isPresent()
        || fields.find("image_width", "distortion_model").isPresent()) {
      parts.add(role, camera(fields, "", true), null);
    } else if (fields.has("camera2world_pose")) {
      readM3t(role, fields, parts);
    } else if (fields.has("Depth-to-color camera extrinsic matrix")) {
      parts.add(Role.DEPTH, unsized(fields, "Depth camera intrinsic matrix"), null);
      parts.add(Role.GUIDE, unsized(fields, "Color camera intrinsic matrix"), null);
      parts.setPose(fields.pose("Depth-to-color camera extrinsic matrix"));
    } else if (fields.has("depthShift")) {
      parts.setDepthOffset(fields.number("depthShift") / 1000);
    } else {
      readPose(fields.has("transform") ? fields.child("transform") : fields, parts);
    }
  }

  private static Role roleOf(String name) {
    List<String> words =
        List.of(
            name.replaceAll("(?<=[a-z])(?=[A-Z])", " ")
                .toLowerCase(Locale.ROOT)
                .split("[^a-z]+", -1));
    boolean guide = words.stream().anyMatch(word -> word.matches("colou?r|rgb|guide"));
    boolean depth = words.stream().anyMatch(word -> word.matches("depth|ir|infra(red)?|tof"));
    // "aligned_depth_to_color" is in the guide's view.
    return guide ? Role.GUIDE : depth ? Role.DEPTH : Role.UNKNOWN;
  }

  /** Of a stereo pair, the size is known for neither camera, or is that of only one of them. */
  private static Intrinsics camera(Fields fields, String suffix, boolean maySize)
      throws FormatException {
    String matrix = fields.find(suffixed(MATRICES, suffix)).orElse(MATRICES[0] + suffix);
    String distortion = fields.find(suffixed(DISTORTIONS, suffix)).orElse("");
    String model = fields.has("distortion_model") ? fields.text("distortion_model") : "";
    if (fields.has("fisheye_model") && fields.text("fisheye_model").matches("1|true")) {
      model = "fisheye";
    }
    int[] size = maySize ? size(fields) : new int[0];
    Camera pinhole =
        Intrinsics.pinhole(
            fields, matrix, size.length == 0 ? 1 : size[0], size.length == 0 ? 1 : size[1]);
    Camera camera = Intrinsics.distorted(pinhole, fields, distortion, model);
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
        ? new int[0]
        : new int[] {
          fields.whole(width),
          fields.whole(width.replace("width", "height").replace("Width", "Height"))
        };
  }

  private static Intrinsics unsized(Fields fields, String key) throws FormatException {
    return Intrinsics.withoutSize(Intrinsics.pinhole(fields, key, 1, 1));
  }

  /** Its matrix is stored column by column. */
  private static Intrinsics open3d(Fields fields) throws FormatException {
    double[] m = fields.numbers("intrinsic_matrix", 9);
    int width = fields.whole("width");
    int height = fields.whole("height");
    if (m[2] != 0 || m[5] != 0) {
      return Intrinsics.of(Intrinsics.pinhole(fields, "intrinsic_matrix", width, height));
    }
    return Intrinsics.of(
        fields.checked(
            "intrinsic_matrix", () -> Camera.pinhole(width, height, m[0], m[4], m[6], m[7])));
  }

  /** The cameras of DLR's M3T tracker. */
  private static void readM3t(Role role, Fields fields, Parts parts) throws FormatException {
    Fields own = fields.child("intrinsics");
    int width = own.whole("width");
    int height = own.whole("height");
    double[] k = {own.number("f_u"), own.number("f_v"), own.number("pp_x"), own.number("pp_y")};
    Camera camera = own.checked("", () -> Camera.pinhole(width, height, k[0], k[1], k[2], k[3]));
    parts.add(
        fields.has("depth_scale") ? Role.DEPTH : role,
        Intrinsics.of(camera),
        fields.pose("camera2world_pose"));
    if (fields.has("depth_scale")) {
      parts.setUnit(fields.number("depth_scale"));
    }
  }

  private static void readPose(Fields fields, Parts parts) throws FormatException {
    if (fields.find("rotation", "translation").isPresent()) {
      parts.setPose(fields.pose("rotation", "translation"));
    } else if (fields.find("R", "T").isPresent()) {
      parts.setPose(fields.pose("R", "T"));
    }
  }
}
