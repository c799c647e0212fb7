package io.github.depthmend.recordings.internal.recorders;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import io.github.depthmend.Pose;
import io.github.depthmend.recordings.internal.bytes.Location;
import io.github.depthmend.recordings.internal.bytes.Table;
import io.github.depthmend.recordings.internal.contents.Contents;
import io.github.depthmend.recordings.internal.contents.Kind;
import io.github.depthmend.recordings.internal.contents.TrackBuilder;
import io.github.depthmend.recordings.internal.pictures.StoredPicture;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the 3d Scanner App exports as "all data". */
final class ScannerAppFolder {
  private static final Pattern DESCRIPTION = Pattern.compile("frame_([0-9]+)\\.json");

  /** ARKit's camera has y up and z backwards. */
  private static final Pose TO_ARKIT =
      Pose.of(new double[] {1, 0, 0, 0, -1, 0, 0, 0, -1}, new double[3]);

  private ScannerAppFolder() {}

  static boolean holds(List<String> names) {
    return names.stream().anyMatch(DESCRIPTION.asMatchPredicate());
  }

  static void read(Contents contents, List<String> names) throws IOException {
    PhoneCameras cameras = new PhoneCameras(contents);
    TrackBuilder depth = contents.add("depth", Kind.DEPTH, "png", StoredPicture::new);
    TrackBuilder color = contents.add("frame", Kind.COLOR, "jpeg", StoredPicture::new);
    TrackBuilder confidence = contents.add("conf", Kind.CONFIDENCE, "png", StoredPicture::new);
    depth.unit = OptionalDouble.of(0.001);
    Set<String> present = new HashSet<>(names);
    for (String name : names) {
      Matcher description = DESCRIPTION.matcher(name);
      OptionalLong time =
          description.matches()
              ? describe(contents.location.child(name), cameras, contents)
              : OptionalLong.empty();
      for (TrackBuilder track :
          time.isPresent() ? List.of(depth, color, confidence) : List.<TrackBuilder>of()) {
        String file =
            track.name + "_" + description.group(1) + (track.kind == Kind.COLOR ? ".jpg" : ".png");
        if (present.contains(file)) {
          track.add(time.getAsLong(), contents.location.child(file));
        }
      }
    }
  }

  /** Returns the frame's time, unless its description is damaged. */
  private static OptionalLong describe(Location file, PhoneCameras cameras, Contents contents)
      throws IOException {
    String text = Table.text(file.read(0, 1 << 20));
    try {
      if (JsonParser.parseString(text) instanceof JsonObject json
          && json.get("time") instanceof JsonPrimitive seconds) {
        long time = Math.round(seconds.getAsDouble() * 1e9);
        double[] k = numbers(json, "intrinsics", 9);
        cameras.add(time, new double[] {k[0], k[4], k[2], k[5]}, pose(json));
        return OptionalLong.of(time);
      }
    } catch (JsonParseException | IllegalArgumentException e) {
      // Noted below.
    }
    contents.noteDamage(file.refusal("holds no valid time and intrinsics: its frame is left out"));
    return OptionalLong.empty();
  }

  private static Optional<Pose> pose(JsonObject json) {
    try {
      double[] m = numbers(json, "cameraPoseARFrame", 16);
      double[] rotation = {m[0], m[1], m[2], m[4], m[5], m[6], m[8], m[9], m[10]};
      return Optional.of(TO_ARKIT.then(Pose.of(rotation, new double[] {m[3], m[7], m[11]})));
    } catch (IllegalArgumentException untracked) {
      return Optional.empty();
    }
  }

  private static double[] numbers(JsonObject json, String key, int count) {
    if (!(json.get(key) instanceof JsonArray items
        && items.size() == count
        && items.asList().stream().allMatch(JsonElement::isJsonPrimitive))) {
      throw new IllegalArgumentException(key);
    }
    return items.asList().stream().mapToDouble(JsonElement::getAsDouble).toArray();
  }
}
