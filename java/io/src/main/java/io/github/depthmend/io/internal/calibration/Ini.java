package io.github.depthmend.io.internal.calibration;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Text in sections: ROS's camera files, whose values lie under their names, or {@code a=b}. */
final class Ini {
  /** Under this key is a list of ROS's cameras, with the keys of their YAML form. */
  static final String ROS_CAMERAS = "[image]";

  private static final Pattern SECTION = Pattern.compile("\\[([.A-Za-z][^\\]\\[\",]*)\\]");

  private static final Map<String, String> ROS_KEYS =
      Map.of(
          "width", "image_width",
          "height", "image_height",
          "camera matrix", "camera_matrix",
          "distortion", "distortion_coefficients",
          "rectification", "rectification_matrix",
          "projection", "projection_matrix");

  private Ini() {}

  /** Empty if the text is not of this kind. */
  static Optional<JsonObject> parse(String text) {
    List<String> lines =
        text.lines()
            .map(line -> line.replaceFirst("[#;].*", "").strip())
            .filter(line -> !line.isEmpty())
            .toList();
    if (lines.contains(ROS_CAMERAS)) {
      return Optional.of(rosCameras(lines));
    }
    return !lines.isEmpty() && SECTION.matcher(lines.get(0)).matches()
        ? Optional.of(sections(lines))
        : Optional.empty();
  }

  private static JsonObject rosCameras(List<String> lines) {
    JsonArray cameras = new JsonArray();
    JsonObject camera = new JsonObject();
    JsonArray values = new JsonArray();
    for (String line : lines) {
      Matcher section = SECTION.matcher(line);
      String name = line.replaceFirst("[-+.0-9].*", "").strip();
      if (line.equals(ROS_CAMERAS)) {
        camera = new JsonObject();
        cameras.add(camera);
      } else if (section.matches()) {
        camera.addProperty("camera_name", section.group(1));
      } else {
        if (!name.isEmpty()) {
          values = new JsonArray();
          camera.add(ROS_KEYS.getOrDefault(name, name), values);
        }
        values.add(line.substring(name.length()));
      }
    }
    JsonObject root = new JsonObject();
    root.add(ROS_CAMERAS, cameras);
    return root;
  }

  private static JsonObject sections(List<String> lines) {
    JsonObject root = new JsonObject();
    JsonObject current = root;
    for (String line : lines) {
      Matcher section = SECTION.matcher(line);
      String[] sides = line.split("=", 2);
      if (section.matches()) {
        current = new JsonObject();
        root.add(section.group(1).strip(), current);
      } else if (sides.length == 2) {
        current.addProperty(
            sides[0].strip().toLowerCase(Locale.ROOT), sides[1].replace("\"", "").strip());
      }
    }
    return root;
  }
}
