package io.github.depthmend.recordings.internal.contents;

import io.github.depthmend.Pose;
import io.github.depthmend.Rig;
import io.github.depthmend.io.Calibration;
import java.io.IOException;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;

/** How a recording's cameras sit, and where they were. Without a guide, the depth stands for it. */
public interface Setup {
  Setup UNKNOWN = (depth, guide, notes) -> Optional.empty();

  /** Empty if the recording has none. The notes are predicates on what had to be assumed. */
  Optional<Calibration> calibration(View depth, View guide, Consumer<String> notes)
      throws IOException;

  /** The two cameras, even if the way between them is not known. */
  default Optional<Rig> cameras(View depth, View guide) throws IOException {
    Optional<Calibration> whole = calibration(depth, guide, note -> {});
    return whole.isEmpty()
        ? Optional.empty()
        : whole
            .get()
            .fit(depth.width(), depth.height(), guide.width(), guide.height(), note -> {})
            .rig();
  }

  /** What takes a point of this view's camera to the world. */
  default Optional<Pose> pose(View guide) {
    return Optional.empty();
  }

  /** Gives predicates on what the poses rest on. */
  default void explainPoses(View guide, Consumer<String> notes) {}

  /** The metres that a value of 1 stands for in this very shot. */
  default OptionalDouble unit(View depth) {
    return depth.track().unit;
  }

  /**
   * A predicate, if the unit was only assumed and a scene at this many metres speaks against it.
   */
  default Optional<String> doubtUnit(View depth, View guide, double distance) {
    return Optional.empty();
  }
}
