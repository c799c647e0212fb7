package io.github.depthmend.recordings.internal.recorders;

import com.google.gson.JsonElement;
import io.github.depthmend.Pose;
import io.github.depthmend.recordings.internal.bytes.Bytes;
import io.github.depthmend.recordings.internal.bytes.Json;
import io.github.depthmend.recordings.internal.bytes.Location;
import io.github.depthmend.recordings.internal.bytes.Lzfse;
import io.github.depthmend.recordings.internal.bytes.Malformed;
import io.github.depthmend.recordings.internal.contents.Contents;
import io.github.depthmend.recordings.internal.contents.Footage;
import io.github.depthmend.recordings.internal.contents.Kind;
import io.github.depthmend.recordings.internal.contents.Poses;
import io.github.depthmend.recordings.internal.pictures.Picture;
import io.github.depthmend.recordings.internal.pictures.RawPicture;
import io.github.depthmend.recordings.internal.pictures.StoredPicture;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalDouble;

/** A capture of Record3D: the content of its .r3d, or its export of EXR and JPEG files. */
final class Record3d {
  private static final List<String> METADATA = List.of("metadata", "metadata.json");

  private Record3d() {}

  /** The export has TUM's two folders, but other files in them. */
  static boolean holds(Location folder, List<String> names) throws IOException {
    return METADATA.stream().anyMatch(names::contains)
        && (names.contains("rgbd")
            || (names.contains("rgb") && !folder.child("depth").numbered("exr").isEmpty()));
  }

  static void read(Location folder, Contents contents) throws IOException {
    List<String> names = folder.names();
    Location file =
        folder.child(METADATA.stream().filter(names::contains).findFirst().orElseThrow());
    try {
      readFrames(folder, names.contains("rgbd"), Json.read(file), contents);
    } catch (IllegalArgumentException e) {
      throw file.refusal("has no valid \"" + e.getMessage() + "\": export the capture again");
    }
  }

  private static void readFrames(Location folder, boolean packed, Json json, Contents contents)
      throws IOException {
    // K is stored column by column.
    double[] k = json.numbers("K", 9);
    double width = json.number("w");
    double height = json.number("h");
    double shape = json.has("dw") ? json.number("dw") / json.number("dh") : width / height;
    Footage depth =
        contents.add(
            "depth",
            Kind.DEPTH,
            packed ? "lzfse" : "exr",
            packed ? planes(RawPicture.Layout.FLOAT, shape) : StoredPicture::new);
    Footage color = contents.add("rgb", Kind.COLOR, "jpeg", StoredPicture::new);
    Footage confidence =
        contents.add("conf", Kind.CONFIDENCE, "lzfse", planes(RawPicture.Layout.GREY, shape));
    PhoneCameras cameras = PhoneCameras.setUp(contents, color);
    depth.unit = OptionalDouble.of(1);
    Map<Footage, NavigableMap<Long, Location>> files =
        Map.of(
            depth, folder.child(packed ? "rgbd" : "depth").numbered("depth|exr"),
            color, folder.child(packed ? "rgbd" : "rgb").numbered("jpe?g|png"),
            confidence, folder.child("rgbd").numbered("conf"));
    List<JsonElement> times = json.items("frameTimestamps");
    List<JsonElement> lenses = json.items("perFrameIntrinsicCoeffs");
    List<JsonElement> poses = json.items("poses");
    boolean tracked = isTracked(poses);
    double rate = json.has("fps") && json.number("fps") > 0 ? json.number("fps") : 30;
    for (long frame :
        files.values().stream()
            .flatMap(numbered -> numbered.keySet().stream())
            .distinct()
            .toList()) {
      long time =
          Math.round(
              1e9
                  * (frame < times.size()
                      ? Json.numberOf(times.get((int) frame), "frameTimestamps")
                      : frame / rate));
      double[] own =
          frame < lenses.size()
              ? Json.numbersOf(lenses.get((int) frame), "perFrameIntrinsicCoeffs", 4)
              : new double[] {k[0], k[4], k[6], k[7]};
      cameras.add(
          frame,
          new double[] {own[0], own[1], own[2], own[3], width, height},
          frame < poses.size() && tracked
              ? pose(Json.numbersOf(poses.get((int) frame), "poses", 7))
              : Optional.empty());
      files.forEach(
          (track, numbered) ->
              Optional.ofNullable(numbered.get(frame))
                  .ifPresent(file -> track.add(frame, time, file)));
    }
  }

  /** The front camera is not tracked, and repeats one pose. */
  private static boolean isTracked(List<JsonElement> poses) {
    return poses.size() == 1 || poses.stream().anyMatch(pose -> !pose.equals(poses.get(0)));
  }

  /** The quaternion comes first. */
  private static Optional<Pose> pose(double[] v) {
    return PhoneCameras.fromArKit(
        Poses.poseOf(new double[] {v[4], v[5], v[6], v[0], v[1], v[2], v[3]}));
  }

  /** Older captures state no size of their depth, but it has the pictures' shape. */
  private static Picture.Codec planes(RawPicture.Layout layout, double shape) {
    return (name, stored) -> {
      ByteBuffer plane = Lzfse.expand(stored, Math.min(1 << 26, Bytes.MOST_AT_ONCE / 2));
      long samples = plane.limit() / layout.bytes;
      long width = Math.max(1, Math.min(samples, Math.round(Math.sqrt(samples * shape))));
      if (samples % width != 0) {
        throw new Malformed("its " + samples + " samples do not fit the size in the metadata");
      }
      return RawPicture.of(layout, width, samples / width, width * layout.bytes, plane);
    };
  }
}
