package io.github.depthmend.batch.internal.export;

import com.google.gson.JsonObject;
import io.github.depthmend.frame.internal.text.Json;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/** The text of each file by its name, and sentences for the user on what the files cannot say. */
public record Export(Map<String, String> files, List<String> notes) {
  /**
   * Describes a folder of results as Open3D's RGB-D tools and TUM's read them.
   *
   * @param folder as an absolute path, since Open3D resolves others from where it runs
   * @param depthScale the results' steps in a metre
   */
  public static Export of(List<Shot> shots, String folder, OptionalDouble depthScale) {
    Export export = new Export(new LinkedHashMap<>(), new ArrayList<>());
    JsonObject config = new JsonObject();
    config.addProperty("path_dataset", folder);
    if (CameraFiles.addTo(export, shots, folder)) {
      config.addProperty("path_intrinsic", folder + CameraFiles.INTRINSIC);
    }
    depthScale.ifPresent(steps -> config.addProperty("depth_scale", (float) steps));
    export.files.put("config.json", Json.indented(config));
    Trajectories.addTo(export, shots, folder);
    return export;
  }
}
