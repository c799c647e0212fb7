package io.github.depthmend.recordings.internal.recorders;

import io.github.depthmend.Camera;
import io.github.depthmend.Pose;
import io.github.depthmend.Rig;
import io.github.depthmend.io.Calibration;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.recordings.internal.bytes.Cursor;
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
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A sequence in the layout of the TUM RGB-D benchmark. */
final class TumFolder implements Setup {
  /** What the benchmark recommends for all its sequences, whose depth is registered. */
  private static final Camera KINECT = Camera.pinhole(640, 480, 525, 525, 319.5, 239.5);

  private static final String ASSOCIATIONS = "associat(ions?|ed?)\\.txt";

  private final Location folder;
  private @Nullable Poses trajectory;

  private TumFolder(Location folder) {
    this.folder = folder;
  }

  static boolean holds(List<String> names) {
    return names.containsAll(List.of("rgb", "depth"));
  }

  static void read(Location folder, Contents contents) throws IOException {
    List<String> names = folder.names();
    TumFolder setup = new TumFolder(folder);
    Footage depth = contents.add("depth", Kind.DEPTH, "png", StoredPicture::new);
    Footage color = contents.add("rgb", Kind.COLOR, "png", StoredPicture::new);
    depth.unit = OptionalDouble.of(1 / 5000.0);
    Optional<String> associations =
        names.stream().filter(name -> name.matches(ASSOCIATIONS)).findFirst();
    if (associations.isPresent()) {
      Map<Long, Long> pairs = setup.readPairs(associations.get(), depth, color);
      contents.partner = place -> pairs.getOrDefault(place, -1L);
    } else {
      setup.readTrack(depth, names);
      setup.readTrack(color, names);
    }
    if (names.contains("groundtruth.txt")) {
      Location poses = setup.folder.child("groundtruth.txt");
      try {
        setup.trajectory = Poses.ofTum(poses.name(), Cursor.toArray(poses.readAll()));
      } catch (DepthFileException e) {
        contents.notes.add(e.getMessage() + " No pose is used.");
      }
    }
    contents.setup = setup;
    contents.note(
        setup.folder,
        "is taken for a TUM RGB-D sequence, with 5000 steps a metre and, at 640 x 480, a focal length of 525");
  }

  /** Either track may come first in a line. */
  private Map<Long, Long> readPairs(String list, Footage depth, Footage color) throws IOException {
    Map<Long, Long> pairs = new HashMap<>();
    Set<Long> colorTimes = new HashSet<>();
    for (Table.Row row : Table.read(folder.child(list)).wholeRows()) {
      int ofDepth = row.text(1).contains("depth") && !row.text(3).contains("depth") ? 0 : 2;
      if (pairs.putIfAbsent(row.nanos(ofDepth), row.nanos(2 - ofDepth)) == null) {
        add(depth, row, ofDepth);
      }
      if (colorTimes.add(row.nanos(2 - ofDepth))) {
        add(color, row, 2 - ofDepth);
      }
    }
    return pairs;
  }

  private void add(Footage track, Table.Row row, int column) throws DepthFileException {
    track.add(
        row.nanos(column),
        row.nanos(column),
        folder.child(row.text(column + 1).replace('\\', '/')));
  }

  /** From its list, or else from the names of its files. */
  private void readTrack(Footage track, List<String> names) throws IOException {
    if (names.contains(track.name + ".txt")) {
      for (Table.Row row : Table.read(folder.child(track.name + ".txt")).wholeRows()) {
        add(track, row, 0);
      }
      return;
    }
    Location images = folder.child(track.name);
    for (String name : images.names()) {
      if (name.matches("(?i)[0-9]{1,10}\\.[0-9]{1,9}\\.(png|jpe?g)")) {
        Table.Row row =
            new Table.Row(
                images.child(name).name(), 1, List.of(name.substring(0, name.lastIndexOf('.'))));
        track.add(row.nanos(0), row.nanos(0), images.child(name));
      }
    }
    if (track.shots.isEmpty()) {
      throw images.refusal(
          "holds no image that is named after its time, as TUM's are: read these folders as depth and guide instead");
    }
  }

  @Override
  public Optional<Calibration> calibration(View depth, View guide, Consumer<String> notes) {
    return Optional.of(KINECT)
        .filter(camera -> camera.width() == guide.width() && camera.height() == guide.height())
        .map(camera -> Calibration.of(folder.name(), Rig.aligned(camera)));
  }

  @Override
  public Optional<Pose> pose(View guide) {
    return Optional.ofNullable(trajectory).flatMap(known -> known.at(guide.shot().time()));
  }
}
