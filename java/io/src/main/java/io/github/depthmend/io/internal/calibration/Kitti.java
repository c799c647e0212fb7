package io.github.depthmend.io.internal.calibration;

import com.google.gson.JsonObject;
import io.github.depthmend.Camera;
import io.github.depthmend.Pose;
import io.github.depthmend.Rig;
import io.github.depthmend.io.internal.FormatException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * KITTI's text files, of its raw drives and of its benchmarks. The guide is the left colour camera,
 * unless its path names another.
 */
final class Kitti {
  private static final double[] NO_TURN = Pose.identity().rotation();

  private static final String[] SCANNERS = {"Tr_velo_to_cam", "Tr_velo_cam", "Tr"};
  private static final String LEFT_COLOUR = "2";
  private static final Pattern CAMERA_IN_PATH =
      Pattern.compile("(?s).*(?<![a-z])image_0?([0-3])[/\\\\].*");

  private Fields cameras = new Fields(new JsonObject(), "");
  private @Nullable Pose scanner;

  /** OpenCV's stereo files have a P2 too, but as a matrix with its size, and beside an R2. */
  static boolean describes(Fields fields) {
    return hasCameras(fields) || fields.find(SCANNERS).isPresent() || fields.has("calib_time");
  }

  private static boolean hasCameras(Fields fields) {
    return fields.find("P_rect_02", "S_00", "P0").isPresent()
        || (fields.count("P2") == 12 && !fields.isGroup("P2") && !fields.has("R2"));
  }

  void read(String fileName, Fields fields) throws FormatException {
    String key = fields.find(SCANNERS).orElse(null);
    if (hasCameras(fields)) {
      if (!cameras.object().isEmpty()) {
        throw new FormatException("describes a second rig: give the files of one rig alone");
      }
      cameras = fields;
    }
    if (key != null) {
      scanner = fields.pose(key);
    } else if (!hasCameras(fields) && fields.has("calib_time") && !fileName.contains("imu")) {
      scanner = fields.pose("R", "T");
    }
  }

  boolean isPresent() {
    return scanner != null || !cameras.object().isEmpty();
  }

  void requireCamera() throws FormatException {
    if (cameras.object().isEmpty()) {
      throw new FormatException("has the scanner's pose but no camera: add calib_cam_to_cam.txt");
    }
    Intrinsics.pinhole(cameras, projectionKey(LEFT_COLOUR), 1, 1);
  }

  private String projectionKey(String number) {
    return (cameras.has("P0") || cameras.has("P2") ? "P" : "P_rect_0") + number;
  }

  /** KITTI's depth maps are in the camera's view already, so only points need the pose. */
  Rig rig(boolean points, int width, int height, String path) throws FormatException {
    Matcher named = CAMERA_IN_PATH.matcher(path);
    String number =
        named.matches() && cameras.has(projectionKey(named.group(1)))
            ? named.group(1)
            : LEFT_COLOUR;
    boolean raw = cameras.has("S_0" + number) && cameras.numbers("S_0" + number, 2)[0] == width;
    Camera camera =
        raw
            ? Intrinsics.distorted(
                Intrinsics.pinhole(cameras, "K_0" + number, width, height),
                cameras,
                "D_0" + number,
                "")
            : Intrinsics.pinhole(cameras, projectionKey(number), width, height);
    requireFit(camera, (raw ? "S_0" : "S_rect_0") + number);
    if (!points) {
      return Rig.aligned(camera);
    } else if (scanner == null) {
      throw new FormatException("lacks the scanner's pose: add calib_velo_to_cam.txt");
    }
    return Rig.ofScanner(
        camera,
        scanner.then(
            raw ? cameras.pose("R_0" + number, "T_0" + number) : rectification(camera, number)));
  }

  /** The benchmarks crop their images, which no rescaling could mend. */
  private void requireFit(Camera camera, String sizeKey) throws FormatException {
    if (!cameras.has(sizeKey)) {
      Intrinsics.withoutSize(camera).at(camera.width(), camera.height(), "guide", note -> {});
      return;
    }
    double[] size = cameras.numbers(sizeKey, 2);
    if (size[0] != camera.width() || size[1] != camera.height()) {
      throw new FormatException(
          "is for %s x %s, and the guide is %s x %s: give the whole image of this drive"
              .formatted((int) size[0], (int) size[1], camera.width(), camera.height()));
    }
  }

  /** The last column of the projection is the camera's matrix times its offset. */
  private Pose rectification(Camera camera, String number) throws FormatException {
    String key = cameras.find("R_rect_00", "R0_rect", "R_rect").orElse(null);
    double[] rotation = key == null ? NO_TURN : cameras.numbers(key, 9);
    double[] p = cameras.numbers(projectionKey(number), 12);
    double[] offset = {
      (p[3] - camera.cx() * p[11]) / camera.fx(), (p[7] - camera.cy() * p[11]) / camera.fy(), p[11]
    };
    return cameras.checked(String.valueOf(key), () -> Pose.of(rotation, offset));
  }
}
