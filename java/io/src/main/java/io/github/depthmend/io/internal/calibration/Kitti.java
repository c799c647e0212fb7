package io.github.depthmend.io.internal.calibration;

import com.google.gson.JsonObject;
import io.github.depthmend.Camera;
import io.github.depthmend.Pose;
import io.github.depthmend.Rig;
import io.github.depthmend.io.internal.FormatException;
import org.jspecify.annotations.Nullable;

/**
 * KITTI's text files, of its raw drives and of its benchmarks. The guide is the left colour camera.
 */
final class Kitti {
  private static final double[] NO_TURN = Pose.identity().rotation();

  private Fields cameras = new Fields(new JsonObject(), "");
  private @Nullable Pose scanner;

  /** Returns whether the file is one of KITTI's. */
  boolean read(String fileName, Fields fields) throws FormatException {
    String key = fields.find("Tr_velo_to_cam", "Tr_velo_cam", "Tr").orElse(null);
    boolean hasCameras = fields.find("P_rect_02", "P2", "S_00", "P0").isPresent();
    if (hasCameras) {
      cameras = fields;
    }
    if (key != null) {
      scanner = fields.pose(key);
    } else if (!hasCameras && fields.has("calib_time") && !fileName.contains("imu")) {
      scanner = fields.pose("R", "T");
    }
    return hasCameras || key != null || fields.has("calib_time");
  }

  boolean isPresent() {
    return scanner != null || !cameras.object().isEmpty();
  }

  void requireCamera() throws FormatException {
    if (cameras.object().isEmpty()) {
      throw new FormatException("has the scanner's pose but no camera: add calib_cam_to_cam.txt");
    }
    Intrinsics.pinhole(cameras, projectionKey(), 1, 1);
  }

  private String projectionKey() {
    return cameras.has("P0") || cameras.has("P2") ? "P2" : "P_rect_02";
  }

  /** KITTI's depth maps are in the camera's view already, so only points need the pose. */
  Rig rig(boolean points, int width, int height) throws FormatException {
    boolean raw = cameras.has("S_02") && cameras.numbers("S_02", 2)[0] == width;
    Camera camera =
        raw
            ? Intrinsics.distorted(
                Intrinsics.pinhole(cameras, "K_02", width, height), cameras, "D_02", "")
            : Intrinsics.pinhole(cameras, projectionKey(), width, height);
    requireFit(camera, raw ? "S_02" : "S_rect_02");
    if (!points) {
      return Rig.aligned(camera);
    } else if (scanner == null) {
      throw new FormatException("lacks the scanner's pose: add calib_velo_to_cam.txt");
    }
    return Rig.ofScanner(
        camera, scanner.then(raw ? cameras.pose("R_02", "T_02") : rectification(camera)));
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
  private Pose rectification(Camera camera) throws FormatException {
    String key = cameras.find("R_rect_00", "R0_rect", "R_rect").orElse(null);
    double[] rotation = key == null ? NO_TURN : cameras.numbers(key, 9);
    double[] p = cameras.numbers(projectionKey(), 12);
    double[] offset = {
      (p[3] - camera.cx() * p[11]) / camera.fx(), (p[7] - camera.cy() * p[11]) / camera.fy(), p[11]
    };
    return cameras.checked(String.valueOf(key), () -> Pose.of(rotation, offset));
  }
}
