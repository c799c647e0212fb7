package io.github.depthmend.recordings;

import io.github.depthmend.Pose;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.recordings.internal.contents.Poses;
import java.time.Duration;
import java.util.Optional;

/** The poses of a camera over time. It is immutable. */
public final class Trajectory {
  private final Poses poses;

  private Trajectory(Poses poses) {
    this.poses = poses;
  }

  /**
   * Reads a trajectory in the format of the TUM RGB-D benchmark.
   *
   * @param name what messages call it
   * @param content lines of {@code seconds tx ty tz qx qy qz qw}, from the camera to the world
   * @return the poses
   * @throws DepthFileException if a line is not of that form, or there is none
   */
  public static Trajectory ofTum(String name, byte[] content) throws DepthFileException {
    return new Trajectory(Poses.ofTum(name, content));
  }

  /**
   * {@return the pose at a time, interpolated between its neighbours; empty if they are over 0.2 s
   * apart}
   *
   * @param time on the trajectory's own clock
   */
  public Optional<Pose> at(Duration time) {
    return poses.at(time.toNanos());
  }
}
