package io.github.depthmend.batch.internal.export;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import io.github.depthmend.Camera;
import io.github.depthmend.Rig;
import io.github.depthmend.frame.internal.rig.Undistortion;
import io.github.depthmend.frame.internal.text.Json;
import io.github.depthmend.frame.internal.text.Text;
import io.github.depthmend.io.Calibration;
import java.util.List;
import java.util.stream.DoubleStream;

/** The cameras of a folder of results. */
final class CameraFiles {
  static final String INTRINSIC = "intrinsic.json";

  /** In pixels: a camera that is off by less still fits. */
  private static final double TOLERANCE = 0.5;

  private static final int PROBES = 9;

  private CameraFiles() {}

  /** Returns whether any shot has a camera. */
  static boolean addTo(Export export, List<Shot> shots, String folder) {
    List<Camera> cameras =
        shots.stream().flatMap(shot -> shot.camera().stream()).distinct().toList();
    if (cameras.isEmpty()) {
      return false;
    }
    Camera first = cameras.get(0);
    export.files().put(INTRINSIC, forOpen3d(first));
    export.files().put("guide-camera.json", Calibration.toJson(Rig.aligned(first)));
    if (cameras.stream().anyMatch(camera -> !fits(first, camera))) {
      for (Shot shot : shots) {
        shot.camera()
            .ifPresent(
                camera ->
                    export.files().put("intrinsic/" + shot.number() + ".json", forOpen3d(camera)));
      }
      export
          .notes()
          .add(
              "The camera changes during the recording, so %s%s does not fit every frame: each has its own in %sintrinsic."
                  .formatted(folder, INTRINSIC, folder));
    }
    double distortion =
        cameras.stream()
            .mapToDouble(camera -> gap(camera, Undistortion.pinholeOf(camera)))
            .max()
            .orElse(0);
    if (distortion > TOLERANCE) {
      export
          .notes()
          .add(
              "The images keep their lens's distortion of up to %s pixels, which %s%s cannot describe: add --undistort for images that fit it."
                  .formatted(Text.number(distortion, 2), folder, INTRINSIC));
    }
    return true;
  }

  private static boolean fits(Camera first, Camera other) {
    return first.width() == other.width()
        && first.height() == other.height()
        && gap(Undistortion.pinholeOf(first), Undistortion.pinholeOf(other)) <= TOLERANCE;
  }

  /** The furthest that the second camera puts a point from where the first shows it, in pixels. */
  private static double gap(Camera first, Camera second) {
    double most = 0;
    for (int row = 0; row < PROBES; row++) {
      for (int column = 0; column < PROBES; column++) {
        double x = column * (first.width() - 1.0) / (PROBES - 1);
        double y = row * (first.height() - 1.0) / (PROBES - 1);
        double[] ray = first.ray(x, y);
        double[] pixel = second.project(ray[0], ray[1], 1);
        double gap = Math.hypot(pixel[0] - x, pixel[1] - y);
        most = gap > most ? gap : most;
      }
    }
    return most;
  }

  /** Its matrix is stored column by column. */
  private static String forOpen3d(Camera camera) {
    JsonArray matrix = new JsonArray();
    DoubleStream.of(camera.fx(), 0, 0, 0, camera.fy(), 0, camera.cx(), camera.cy(), 1)
        .forEach(matrix::add);
    JsonObject json = new JsonObject();
    json.addProperty("width", camera.width());
    json.addProperty("height", camera.height());
    json.add("intrinsic_matrix", matrix);
    return Json.indented(json);
  }
}
