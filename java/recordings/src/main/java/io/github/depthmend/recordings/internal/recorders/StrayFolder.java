package io.github.depthmend.recordings.internal.recorders;

import io.github.depthmend.recordings.internal.bytes.Location;
import io.github.depthmend.recordings.internal.bytes.Table;
import io.github.depthmend.recordings.internal.contents.Contents;
import io.github.depthmend.recordings.internal.contents.Footage;
import io.github.depthmend.recordings.internal.contents.Kind;
import io.github.depthmend.recordings.internal.contents.Poses;
import io.github.depthmend.recordings.internal.pictures.Mp4Video;
import io.github.depthmend.recordings.internal.pictures.StoredPicture;
import io.github.depthmend.recordings.internal.pictures.Video;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** A recording of Stray Scanner. Its poses have OpenCV's axes. */
final class StrayFolder {
  private static final int FRAME = 1;
  private static final int POSE = 2;

  /** Only later versions have these columns. */
  private static final int INTRINSICS = 9;

  private StrayFolder() {}

  static boolean holds(List<String> names) {
    return names.containsAll(List.of("odometry.csv", "depth"));
  }

  static void read(Location folder, Contents contents) throws IOException {
    Video video =
        contents.resources.hold(new Mp4Video(folder.child("rgb.mp4"), contents.resources));
    Footage depth = contents.add("depth", Kind.DEPTH, "png", StoredPicture::new);
    Footage color = contents.add("rgb", Kind.COLOR, "mp4", StoredPicture::new);
    Footage confidence = contents.add("confidence", Kind.CONFIDENCE, "png", StoredPicture::new);
    PhoneCameras cameras = PhoneCameras.setUp(contents, color);
    depth.unit = OptionalDouble.of(0.001);
    Map<Long, Location> depths = folder.child("depth").numbered("png|npy");
    Map<Long, Location> confidences = folder.child("confidence").numbered("png|npy");
    double[] last = null;
    for (Table.Row row : Table.read(folder.child("odometry.csv")).wholeRows()) {
      long time = row.nanos(0);
      long frame = Math.max(0, (int) row.number(FRAME));
      boolean own = row.cells().size() >= INTRINSICS + 4 && Table.isNumber(row.text(INTRINSICS));
      last = own ? row.numbers(INTRINSICS, 4) : last == null ? sharedIntrinsics(folder) : last;
      cameras.add(frame, last, Poses.poseOf(row.numbers(POSE, 7)));
      color.add(frame, time, video.frame((int) frame));
      Optional.ofNullable(depths.get(frame)).ifPresent(file -> depth.add(frame, time, file));
      Optional.ofNullable(confidences.get(frame))
          .ifPresent(file -> confidence.add(frame, time, file));
    }
  }

  private static double[] sharedIntrinsics(Location folder) throws IOException {
    Location file = folder.child("camera_matrix.csv");
    List<Table.Row> rows = Table.read(file).rows();
    if (rows.size() != 3) {
      throw file.refusal("holds no matrix of 3 x 3: correct it");
    }
    return new double[] {
      rows.get(0).number(0), rows.get(1).number(1), rows.get(0).number(2), rows.get(1).number(2)
    };
  }
}
