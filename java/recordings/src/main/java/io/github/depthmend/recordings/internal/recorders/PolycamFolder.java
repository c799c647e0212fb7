package io.github.depthmend.recordings.internal.recorders;

import io.github.depthmend.io.Calibration;
import java.util.function.Consumer;
import io.github.depthmend.recordings.internal.contents.Contents;
import io.github.depthmend.io.DepthFileException;
import java.util.HashSet;
import java.io.IOException;
import java.util.stream.IntStream;
import io.github.depthmend.recordings.internal.bytes.Json;
import io.github.depthmend.recordings.internal.contents.Kind;
import java.util.LinkedHashMap;
import java.util.List;
import io.github.depthmend.recordings.internal.bytes.Location;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import io.github.depthmend.Pose;
import java.util.Set;
import io.github.depthmend.recordings.internal.contents.Setup;
import io.github.depthmend.recordings.internal.pictures.StoredPicture;
import java.util.stream.Stream;
import io.github.depthmend.recordings.internal.contents.TrackBuilder;
import io.github.depthmend.recordings.internal.contents.View;

/** Polycam's raw export. Its files are named after their time in microseconds. */
final class PolycamFolder implements Setup {
  private static final String CORRECTED = "corrected_";

  /** By the name of their pictures' track. The last are the best. */
  private final Map<String, PhoneCameras> cameras = new LinkedHashMap<>();

  private PolycamFolder() {}

  static boolean holds(List<String> names) {
    return names.contains("keyframes") || names.containsAll(List.of("cameras", "images", "depth"));
  }

  static void read(Location capture, Contents contents) throws IOException {
    Location folder = capture.names().contains("keyframes") ? capture.child("keyframes") : capture;
    PolycamFolder setup = new PolycamFolder();
    contents.setup = setup;
    contents.partner = place -> place;
    track(folder, "depth", Kind.DEPTH, "png", contents).unit = OptionalDouble.of(0.001);
    track(folder, "confidence", Kind.CONFIDENCE, "png", contents);
    TrackBuilder raw = setup.readPictures(folder, "", contents);
    // A large capture is not corrected.
    if (!folder.child(CORRECTED + "cameras").names().isEmpty() && !folder.child(CORRECTED + "images").names().isEmpty()) {
      setup.readPictures(folder, CORRECTED, contents);
      raw.spare = true;
    }
  }

  private static TrackBuilder track(Location folder, String name, Kind kind, String format, Contents contents) throws IOException {
    TrackBuilder track = contents.add(name, kind, format, StoredPicture::new);
    folder.child(name).numbered("png|jpe?g").forEach((micros, file) -> track.add(micros, 1000 * micros, file));
    return track;
  }

  private TrackBuilder readPictures(Location folder, String prefix, Contents contents) throws IOException {
    TrackBuilder pictures = track(folder, prefix + "images", Kind.COLOR, "jpeg", contents);
    PhoneCameras known = new PhoneCameras(contents.location, pictures);
    Set<Long> described = new HashSet<>();
    for (Map.Entry<Long, Location> file : folder.child(prefix + "cameras").numbered("json").entrySet()) {
      try {
        Json json = Json.read(file.getValue());
        known.add(file.getKey(), Stream.of("fx", "fy", "cx", "cy", "width", "height").mapToDouble(json::number).toArray(),
            PhoneCameras.fromArKit(PhoneCameras.ofRows(IntStream.range(0, 12).mapToDouble(i -> json.number("t_" + i / 4 + i % 4)).toArray())));
        described.add(file.getKey());
      } catch (IllegalArgumentException e) {
        contents.noteDamage(file.getValue().refusal("has no valid \"" + e.getMessage() + "\": its frame is left out"));
      }
    }
    pictures.shots.removeIf(shot -> !described.contains(shot.place()));
    cameras.put(pictures.name, known);
    return pictures;
  }

  private PhoneCameras of(View guide) {
    return cameras.getOrDefault(guide.track().name, List.copyOf(cameras.values()).get(cameras.size() - 1));
  }

  @Override
  public Optional<Calibration> calibration(View depth, View guide, Consumer<String> notes) throws DepthFileException {
    return of(guide).calibration(depth, guide, notes);
  }

  @Override
  public Optional<Pose> pose(View guide) { return of(guide).pose(guide); }
}
