package io.github.depthmend.recordings.internal.recorders;

import io.github.depthmend.Camera;
import io.github.depthmend.Pose;
import io.github.depthmend.Rig;
import io.github.depthmend.io.Calibration;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.recordings.internal.bytes.Location;
import io.github.depthmend.recordings.internal.bytes.Table;
import io.github.depthmend.recordings.internal.contents.Contents;
import io.github.depthmend.recordings.internal.contents.Footage;
import io.github.depthmend.recordings.internal.contents.Kind;
import io.github.depthmend.recordings.internal.contents.Poses;
import io.github.depthmend.recordings.internal.contents.Setup;
import io.github.depthmend.recordings.internal.contents.View;
import io.github.depthmend.recordings.internal.pictures.StoredPicture;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * One video of Apple's ARKitScenes, from its raw, 3dod or upsampling set. Its files are named
 * "video_seconds".
 */
final class ArKitScenesFolder implements Setup {
  private static final Pattern TIMED =
      Pattern.compile("(?s).*_([0-9]{1,9}\\.[0-9]{1,9})\\.(png|jpe?g|pincam)");

  /** The pictures of the depth's own camera, the finest first. */
  private static final List<String> PICTURES = List.of("wide", "color", "vga_wide", "lowres_wide");

  /** Half the time between frames. The names of one moment's files may differ by a millisecond. */
  private static final long SAME_MOMENT = 8_000_000;

  private final Location folder;
  private final Map<String, NavigableMap<Long, Location>> lenses = new LinkedHashMap<>();
  private final Poses poses = new Poses();

  private ArKitScenesFolder(Location folder) {
    this.folder = folder;
  }

  static boolean holds(List<String> names) {
    return names.contains("lowres_depth");
  }

  static void read(Location folder, Contents contents) throws IOException {
    List<String> names = folder.names();
    ArKitScenesFolder setup = new ArKitScenesFolder(folder);
    contents.setup = setup;
    contents.tolerance = OptionalDouble.of(SAME_MOMENT / 1e9);
    setup.track("lowres_depth", Kind.DEPTH, contents).unit = OptionalDouble.of(0.001);
    Footage truth = setup.track("highres_depth", Kind.DEPTH, contents);
    truth.unit = OptionalDouble.of(0.001);
    truth.spare = true;
    setup.track("confidence", Kind.CONFIDENCE, contents);
    boolean found = false;
    for (String name : PICTURES) {
      Footage pictures = setup.track(name, Kind.COLOR, contents);
      pictures.spare = found;
      found |= !pictures.shots.isEmpty();
      setup.lenses.put(name, timed(folder.child(name + "_intrinsics")));
    }
    if (names.contains("ultrawide")) {
      contents.others.add(
          new Contents.Other(
              "ultrawide",
              "png",
              folder.child("ultrawide").names().size(),
              "not read: its way to the depth's camera is not given"));
    }
    if (names.contains("lowres_wide.traj")) {
      try {
        setup.readPoses(folder.child("lowres_wide.traj"));
      } catch (DepthFileException e) {
        contents.notes.add(e.getMessage() + " No later pose is used.");
      }
    }
  }

  private Footage track(String name, Kind kind, Contents contents) throws IOException {
    Footage track = contents.add(name, kind, "png", StoredPicture::new);
    timed(folder.child(name)).forEach((time, file) -> track.add(time, time, file));
    return track;
  }

  private static NavigableMap<Long, Location> timed(Location files) throws IOException {
    NavigableMap<Long, Location> timed = new TreeMap<>();
    for (String name : files.names()) {
      Matcher time = TIMED.matcher(name);
      if (time.matches()) {
        timed.put(new BigDecimal(time.group(1)).movePointRight(9).longValue(), files.child(name));
      }
    }
    return timed;
  }

  /**
   * Each line has a time, and the way from the world to the camera as a rotation vector and a
   * translation.
   */
  private void readPoses(Location file) throws IOException {
    for (Table.Row row : Table.read(file).wholeRows()) {
      double[] v = row.numbers(1, 6);
      double angle = Math.sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);
      double scale = angle == 0 ? 0 : Math.sin(angle / 2) / angle;
      double[] values = {
        v[3], v[4], v[5], scale * v[0], scale * v[1], scale * v[2], Math.cos(angle / 2)
      };
      Optional<double[]> at =
          Poses.poseOf(values).map(toCamera -> toCamera.inverse().translation());
      if (at.isPresent()) {
        poses.put(
            row.nanos(0),
            new double[] {
              at.get()[0], at.get()[1], at.get()[2], -values[3], -values[4], -values[5], values[6]
            });
      }
    }
  }

  /** Any of the sizes will do, but its own is the most exact. The upsampling set has none. */
  @Override
  public Optional<Calibration> calibration(View depth, View guide, Consumer<String> notes)
      throws IOException {
    long time = guide.shot().time();
    Optional<Location> file =
        Stream.concat(Stream.ofNullable(lenses.get(guide.track().name)), lenses.values().stream())
            .flatMap(
                files ->
                    Stream.of(files.floorEntry(time), files.ceilingEntry(time))
                        .filter(Objects::nonNull))
            .min(Comparator.comparingLong(near -> Math.abs(near.getKey() - time) / SAME_MOMENT))
            .map(Map.Entry::getValue);
    if (file.isEmpty()) {
      return Optional.empty();
    }
    try {
      List<Table.Row> rows = Table.read(file.get()).rows();
      double[] v = rows.isEmpty() ? new double[6] : rows.get(0).numbers(0, 6);
      Camera camera = Camera.pinhole((int) v[0], (int) v[1], v[2], v[3], v[4], v[5]);
      return Optional.of(
          Calibration.of(
              folder.name(), Rig.aligned(camera.scaledTo(guide.width(), guide.height()))));
    } catch (IllegalArgumentException e) {
      throw file.get()
          .refusal(
              "holds no width, height, fx, fy, cx and cy for a readable picture: correct it, or give a calibration");
    }
  }

  @Override
  public Optional<Pose> pose(View guide) {
    return poses.at(guide.shot().time());
  }
}
