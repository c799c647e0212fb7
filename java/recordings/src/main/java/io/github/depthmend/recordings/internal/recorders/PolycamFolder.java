package io.github.depthmend.recordings.internal.recorders;

import io.github.depthmend.Pose;
import io.github.depthmend.io.Calibration;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.recordings.internal.bytes.Json;
import io.github.depthmend.recordings.internal.bytes.Location;
import io.github.depthmend.recordings.internal.contents.Contents;
import io.github.depthmend.recordings.internal.contents.Footage;
import io.github.depthmend.recordings.internal.contents.Kind;
import io.github.depthmend.recordings.internal.contents.Setup;
import io.github.depthmend.recordings.internal.contents.View;
import io.github.depthmend.recordings.internal.pictures.StoredPicture;
import java.io.IOException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Polycam's raw export. Its files are named after their time in microseconds. */
final class PolycamFolder implements Setup {
  private static final String CORRECTED = "corrected_";

  /** By the name of their pictures' track. The last are the best. */
  private final Map<String, PhoneCameras> cameras = new LinkedHashMap<>();

  private PolycamFolder() {}

  static boolean holds(Location capture, List<String> names) throws IOException {
    Location folder = keyframes(capture, names);
    return (folder.equals(capture) ? names : folder.names())
            .containsAll(List.of("cameras", "images", "depth"))
        && !folder.child("cameras").numbered("json").isEmpty();
  }

  private static Location keyframes(Location capture, List<String> names) {
    return names.contains("keyframes") ? capture.child("keyframes") : capture;
  }

  static void read(Location capture, Contents contents) throws IOException {
    Location folder = keyframes(capture, capture.names());
    PolycamFolder setup = new PolycamFolder();
    contents.setup = setup;
    contents.partner = place -> place;
    track(folder, "depth", Kind.DEPTH, "png", contents).unit = OptionalDouble.of(0.001);
    track(folder, "confidence", Kind.CONFIDENCE, "png", contents);
    Footage raw = setup.readPictures(folder, "", contents);
    // A large capture is not corrected.
    if (!folder.child(CORRECTED + "cameras").names().isEmpty()
        && !folder.child(CORRECTED + "images").names().isEmpty()) {
      setup.readPictures(folder, CORRECTED, contents);
      raw.spare = true;
    }
  }

  private static Footage track(
      Location folder, String name, Kind kind, String format, Contents contents)
      throws IOException {
    Footage track = contents.add(name, kind, format, StoredPicture::new);
    folder
        .child(name)
        .numbered("png|jpe?g")
        .forEach((micros, file) -> track.add(micros, 1000 * micros, file));
    return track;
  }

  private Footage readPictures(Location folder, String prefix, Contents contents)
      throws IOException {
    Footage pictures = track(folder, prefix + "images", Kind.COLOR, "jpeg", contents);
    PhoneCameras known = new PhoneCameras(contents.location, pictures);
    Set<Long> described = new HashSet<>();
    for (Map.Entry<Long, Location> file :
        folder.child(prefix + "cameras").numbered("json").entrySet()) {
      try {
        Json json = Json.read(file.getValue());
        known.add(
            file.getKey(),
            Stream.of("fx", "fy", "cx", "cy", "width", "height")
                .mapToDouble(json::number)
                .toArray(),
            PhoneCameras.fromArKit(
                PhoneCameras.ofRows(
                    IntStream.range(0, 12)
                        .mapToDouble(i -> json.number("t_" + i / 4 + i % 4))
                        .toArray())));
        described.add(file.getKey());
      } catch (IllegalArgumentException e) {
        contents.noteDamage(
            file.getValue()
                .refusal("has no valid \"" + e.getMessage() + "\": its frame is left out"));
      }
    }
    pictures.shots.removeIf(shot -> !described.contains(shot.place()));
    cameras.put(pictures.name, known);
    return pictures;
  }

  private PhoneCameras of(View guide) {
    return cameras.getOrDefault(
        guide.track().name, List.copyOf(cameras.values()).get(cameras.size() - 1));
  }

  @Override
  public Optional<Calibration> calibration(View depth, View guide, Consumer<String> notes)
      throws DepthFileException {
    return of(guide).calibration(depth, guide, notes);
  }

  @Override
  public Optional<Pose> pose(View guide) {
    return of(guide).pose(guide);
  }
}
