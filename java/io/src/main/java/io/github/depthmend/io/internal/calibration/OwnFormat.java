package io.github.depthmend.io.internal.calibration;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;
import io.github.depthmend.Camera;
import io.github.depthmend.Rig;
import io.github.depthmend.io.internal.FormatException;
import java.util.Set;

/** depthmend's own JSON; docs/registration.md describes it. */
public final class OwnFormat {
  private static final int VERSION = 1;
  private static final Set<String> RIG_FIELDS =
      Set.of(
          "formatVersion",
          "depth",
          "guide",
          "rotation",
          "translation",
          "depthUnit",
          "radial",
          "baseline");
  private static final Set<String> CAMERA_FIELDS =
      Set.of("width", "height", "fx", "fy", "cx", "cy", "distortion", "model", "distortionModel");

  private OwnFormat() {}

  /** Other programs' files have versions too, and fields named "depth". */
  static boolean describes(Fields fields) {
    boolean cameras = fields.isGroup("guide") || fields.isGroup("depth");
    return fields.has("formatVersion")
        ? cameras || fields.object().size() == 1 || fields.has("translation")
        : fields.isGroup("guide");
  }

  static void read(Fields fields, Parts parts) throws FormatException {
    if (fields.whole("formatVersion") != VERSION) {
      throw new FormatException(
          "has format version %s, but this depthmend reads version %s: upgrade it"
              .formatted(fields.whole("formatVersion"), VERSION));
    }
    noteUnknown(fields, RIG_FIELDS, parts);
    if (fields.has("depth")) {
      parts.add(Device.of("depth", Role.DEPTH, camera(fields.child("depth"), parts)));
    }
    if (fields.has("guide")) {
      parts.add(Device.of("guide", Role.GUIDE, camera(fields.child("guide"), parts)));
    }
    if ((fields.has("depth") && fields.has("guide"))
        || fields.find("rotation", "translation").isPresent()) {
      parts.setPose(fields.pose("rotation", "translation"));
    }
    if (fields.has("depthUnit")) {
      parts.setUnit(fields.number("depthUnit"));
    }
    if (fields.has("baseline")) {
      double metres = fields.number("baseline");
      if (!(metres >= 1e-9 && metres <= 1e9)) {
        throw fields.wrong("baseline", "no length above 0");
      }
      parts.setConversion(rig -> rig.withStereoBaseline(metres));
    } else if (fields.has("radial") && fields.text("radial").equals("true")) {
      parts.setConversion(Rig::withRadialDistances);
    }
  }

  private static Intrinsics camera(Fields fields, Parts parts) throws FormatException {
    noteUnknown(fields, CAMERA_FIELDS, parts);
    Camera pinhole = fields.flatCamera(fields.whole("width"), fields.whole("height"));
    String modelKey = fields.find("model", "distortionModel").orElse(null);
    return Intrinsics.of(
        Intrinsics.distorted(
            pinhole, fields, "distortion", modelKey == null ? "" : fields.text(modelKey)));
  }

  /** A misspelt optional field would otherwise be left out without a word. */
  private static void noteUnknown(Fields fields, Set<String> known, Parts parts) {
    fields.object().keySet().stream()
        .filter(key -> !known.contains(key))
        .limit(3)
        .forEach(
            key ->
                parts.remark(
                    "has the unknown field %s%.40s, which is ignored"
                        .formatted(fields.path(), key)));
  }

  public static String write(Rig rig) {
    Gson gson = new GsonBuilder().setPrettyPrinting().create();
    JsonObject json = new JsonObject();
    json.addProperty("formatVersion", VERSION);
    rig.depth().ifPresent(camera -> json.add("depth", write(camera, gson)));
    json.add("guide", write(rig.guide(), gson));
    json.add("rotation", gson.toJsonTree(rig.pose().rotation()));
    json.add("translation", gson.toJsonTree(rig.pose().translation()));
    if (rig.hasRadialDistances()) {
      json.addProperty("radial", true);
    }
    rig.stereoBaseline().ifPresent(metres -> json.addProperty("baseline", metres));
    return gson.toJson(json) + "\n";
  }

  private static JsonObject write(Camera camera, Gson gson) {
    JsonObject json = new JsonObject();
    json.addProperty("width", camera.width());
    json.addProperty("height", camera.height());
    json.addProperty("fx", camera.fx());
    json.addProperty("fy", camera.fy());
    json.addProperty("cx", camera.cx());
    json.addProperty("cy", camera.cy());
    json.addProperty("model", camera.isFisheye() ? "fisheye" : "rational");
    json.add("distortion", gson.toJsonTree(camera.distortion()));
    return json;
  }
}
