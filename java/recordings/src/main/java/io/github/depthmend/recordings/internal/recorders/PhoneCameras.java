package io.github.depthmend.recordings.internal.recorders;

import io.github.depthmend.Camera;
import io.github.depthmend.Limits;
import io.github.depthmend.Pose;
import io.github.depthmend.Rig;
import io.github.depthmend.io.Calibration;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.recordings.internal.bytes.Location;
import io.github.depthmend.recordings.internal.contents.Contents;
import io.github.depthmend.recordings.internal.contents.Footage;
import io.github.depthmend.recordings.internal.contents.Setup;
import io.github.depthmend.recordings.internal.contents.View;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;

/**
 * ARKit's camera, which has a pose and a focal length of its own for each frame. The depth shows
 * the same view.
 */
final class PhoneCameras implements Setup {
  /** ARKit's camera has y up and z backwards. */
  private static final Pose TO_ARKIT =
      Pose.of(new double[] {1, 0, 0, 0, -1, 0, 0, 0, -1}, new double[3]);

  /**
   * {@code k} is fx, fy, cx and cy, and then the width and height if they are not the pictures'.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Moment(double[] k, Optional<Pose> pose) {}

  private final Location folder;
  private final Footage pictures;
  private final Map<Long, Moment> moments = new HashMap<>();

  PhoneCameras(Location folder, Footage pictures) {
    this.folder = folder;
    this.pictures = pictures;
  }

  /** For a recording with one track of pictures, which have the places of their depth maps. */
  static PhoneCameras setUp(Contents contents, Footage pictures) {
    PhoneCameras cameras = new PhoneCameras(contents.location, pictures);
    contents.setup = cameras;
    contents.partner = LongUnaryOperator.identity();
    return cameras;
  }

  static Optional<Pose> fromArKit(Optional<Pose> pose) {
    return pose.map(TO_ARKIT::then);
  }

  /**
   * From three or four rows of four. Empty if they are no rigid motion, as when tracking was lost.
   */
  static Optional<Pose> ofRows(double[] m) {
    try {
      return Optional.of(
          Pose.of(
              new double[] {m[0], m[1], m[2], m[4], m[5], m[6], m[8], m[9], m[10]},
              new double[] {m[3], m[7], m[11]}));
    } catch (IllegalArgumentException untracked) {
      return Optional.empty();
    }
  }

  void add(long place, double[] k, Optional<Pose> pose) {
    moments.put(place, new Moment(k, pose));
  }

  @Override
  public Optional<Calibration> calibration(View depth, View guide, Consumer<String> notes)
      throws DepthFileException {
    Moment moment = moments.get(guide.shot().place());
    try {
      double[] k = moment == null ? new double[4] : moment.k;
      boolean sized = k.length > 4;
      Camera camera =
          Camera.pinhole(
              sized ? (int) k[4] : pictures.width,
              sized ? (int) k[5] : pictures.height,
              k[0],
              k[1],
              k[2],
              k[3]);
      return Optional.of(
          Calibration.of(
              folder.name(),
              Rig.aligned(
                  Limits.sameAspect(guide.width(), guide.height(), camera.width(), camera.height())
                      ? camera.scaledTo(guide.width(), guide.height())
                      : camera)));
    } catch (IllegalArgumentException e) {
      throw folder.refusal(
          "has no readable picture, or no valid intrinsics: check it, or give a calibration");
    }
  }

  @Override
  public Optional<Pose> pose(View guide) {
    return Optional.ofNullable(moments.get(guide.shot().place())).flatMap(Moment::pose);
  }
}
