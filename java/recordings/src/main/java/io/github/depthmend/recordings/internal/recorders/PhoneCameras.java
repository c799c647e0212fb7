package io.github.depthmend.recordings.internal.recorders;

import io.github.depthmend.Camera;
import io.github.depthmend.Pose;
import io.github.depthmend.Rig;
import io.github.depthmend.io.Calibration;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.recordings.internal.bytes.Location;
import io.github.depthmend.recordings.internal.contents.Contents;
import io.github.depthmend.recordings.internal.contents.TrackBuilder;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** ARKit's camera, which has a pose and a focal length of its own for each frame. */
final class PhoneCameras implements Contents.Setup {
  /** {@code k} is fx, fy, cx and cy. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record View(double[] k, Optional<Pose> pose) {}

  private final Location folder;
  private final Map<Long, View> views = new HashMap<>();
  private final Map<Long, Long> pairs = new HashMap<>();

  PhoneCameras(Contents contents) {
    this.folder = contents.location;
    contents.setup = this;
    contents.pairs = pairs;
  }

  /** The depth and the picture of a frame have the same time. */
  void add(long time, double[] k, Optional<Pose> pose) {
    views.put(time, new View(k, pose));
    pairs.put(time, time);
  }

  @Override
  public Optional<Calibration> calibration(TrackBuilder depth, TrackBuilder guide, long time)
      throws DepthFileException {
    double[] k = Objects.requireNonNull(views.get(time)).k;
    try {
      Camera camera = Camera.pinhole(guide.width, guide.height, k[0], k[1], k[2], k[3]);
      return Optional.of(Calibration.of(folder.name(), Rig.aligned(camera)));
    } catch (IllegalArgumentException e) {
      throw folder.refusal(
          "has no readable picture, or no valid intrinsics: check it, or give a calibration");
    }
  }

  @Override
  public Optional<Pose> pose(long time) {
    return Objects.requireNonNull(views.get(time)).pose;
  }
}
