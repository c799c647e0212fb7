package io.github.depthmend.recordings.internal.recorders;

import io.github.depthmend.Pose;
import io.github.depthmend.recordings.internal.bytes.Json;
import io.github.depthmend.recordings.internal.bytes.Location;
import io.github.depthmend.recordings.internal.contents.Contents;
import io.github.depthmend.recordings.internal.contents.Footage;
import io.github.depthmend.recordings.internal.contents.Kind;
import io.github.depthmend.recordings.internal.pictures.StoredPicture;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the 3d Scanner App exports as "all data". */
final class ScannerAppFolder {
  private static final Pattern DESCRIPTION = Pattern.compile("frame_([0-9]{1,9})\\.json");

  private ScannerAppFolder() {}

  static boolean holds(List<String> names) {
    return names.stream().anyMatch(DESCRIPTION.asMatchPredicate());
  }

  static void read(Location folder, Contents contents) throws IOException {
    Footage depth = contents.add("depth", Kind.DEPTH, "png", StoredPicture::new);
    Footage color = contents.add("frame", Kind.COLOR, "jpeg", StoredPicture::new);
    Footage confidence = contents.add("conf", Kind.CONFIDENCE, "png", StoredPicture::new);
    PhoneCameras cameras = PhoneCameras.setUp(contents, color);
    depth.unit = OptionalDouble.of(0.001);
    Set<String> present = new TreeSet<>(folder.names());
    for (String name : present) {
      Matcher description = DESCRIPTION.matcher(name);
      if (!description.matches()) {
        continue;
      }
      long place = Long.parseLong(description.group(1));
      try {
        Json json = Json.read(folder.child(name));
        long time = Math.round(json.number("time") * 1e9);
        double[] k = json.numbers("intrinsics", 9);
        cameras.add(place, new double[] {k[0], k[4], k[2], k[5]}, pose(json));
        for (Footage track : List.of(depth, color, confidence)) {
          String file =
              track.name
                  + "_"
                  + description.group(1)
                  + (track.kind == Kind.COLOR ? ".jpg" : ".png");
          if (present.contains(file)) {
            track.add(place, time, folder.child(file));
          }
        }
      } catch (IllegalArgumentException e) {
        contents.noteDamage(
            folder
                .child(name)
                .refusal("holds no valid time and intrinsics: its frame is left out"));
      }
    }
  }

  private static Optional<Pose> pose(Json json) {
    try {
      return PhoneCameras.fromArKit(PhoneCameras.ofRows(json.numbers("cameraPoseARFrame", 16)));
    } catch (IllegalArgumentException untracked) {
      return Optional.empty();
    }
  }
}
