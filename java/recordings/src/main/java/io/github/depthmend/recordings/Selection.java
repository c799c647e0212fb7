package io.github.depthmend.recordings;

import io.github.depthmend.Capture;
import io.github.depthmend.io.Calibration;
import io.github.depthmend.recordings.internal.pairing.Wishes;
import java.util.OptionalDouble;
import java.util.function.Consumer;

/**
 * Which frames of a {@link Recording} to take, and what to know of them better. It is immutable.
 */
public final class Selection {

  final Wishes values = new Wishes();
  private final Consumer<Wishes> changes;

  private Selection(Consumer<Wishes> changes) {
    this.changes = changes;
    changes.accept(values);
  }

  /** {@return all frames of the tracks that are plainly the depth and its guide} */
  public static Selection standard() {
    return new Selection(values -> {});
  }

  private Selection with(Consumer<Wishes> change) {
    return new Selection(changes.andThen(change));
  }

  /**
   * {@return a copy that takes the depth from this track}
   *
   * @param name the track's
   */
  public Selection withDepthTrack(String name) {
    return with(next -> next.depth = name);
  }

  /**
   * {@return a copy that takes the guides from this track}
   *
   * @param name the track's
   */
  public Selection withGuideTrack(String name) {
    return with(
        next -> {
          next.guide = name;
          next.unguided = false;
        });
  }

  /** {@return a copy that takes the depth alone, in its own view, even if there are pictures} */
  public Selection withoutGuide() {
    return with(next -> next.unguided = true);
  }

  /**
   * {@return a copy that leaves out the frames before this time}
   *
   * @param seconds after the first depth map
   */
  public Selection withStart(double seconds) {
    requireSeconds("start", seconds);
    return with(next -> next.start = seconds);
  }

  /**
   * {@return a copy that leaves out the frames after this time}
   *
   * @param seconds after the first depth map
   */
  public Selection withEnd(double seconds) {
    requireSeconds("end", seconds);
    return with(next -> next.end = seconds);
  }

  /**
   * {@return a copy that takes one in so many of the paired frames}
   *
   * @param stride 1 or more
   */
  public Selection withStride(int stride) {
    if (stride < 1) {
      throw new IllegalArgumentException("The stride is " + stride + ", but must be 1 or more.");
    }
    return with(next -> next.stride = stride);
  }

  /**
   * {@return a copy in which a depth map and its guide may be this far apart}
   *
   * @param seconds by default half the time between frames, and at least 0.02
   */
  public Selection withMaxTimeDifference(double seconds) {
    requireSeconds("difference", seconds);
    return with(next -> next.tolerance = OptionalDouble.of(seconds));
  }

  /**
   * {@return a copy that uses this calibration, and not the recording's own} One that holds a pose
   * alone takes the recording's cameras.
   *
   * @param calibration of the chosen tracks
   */
  public Selection withCalibration(Calibration calibration) {
    return with(next -> next.calibration = calibration);
  }

  /**
   * {@return a copy that uses this unit, and not the recording's own}
   *
   * @param metres that a depth of 1 stands for
   */
  public Selection withUnit(double metres) {
    OptionalDouble unit = Capture.unknown().withUnit(metres).unit();
    return with(next -> next.unit = unit);
  }

  private static void requireSeconds(String what, double seconds) {
    if (!(seconds >= 0 && Double.isFinite(seconds))) {
      throw new IllegalArgumentException(
          "The "
              + what
              + " is "
              + seconds
              + ", but must be a finite number of seconds, 0 or more.");
    }
  }
}
