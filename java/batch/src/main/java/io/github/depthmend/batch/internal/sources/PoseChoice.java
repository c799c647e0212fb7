package io.github.depthmend.batch.internal.sources;

import io.github.depthmend.Capture;
import io.github.depthmend.Pose;
import io.github.depthmend.batch.internal.storage.Checksums;
import io.github.depthmend.io.Frame;
import io.github.depthmend.recordings.Trajectory;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where the poses of frames come from.
 *
 * @param replaces whether a frame's own pose is dropped
 * @param trajectory what takes its place, or null for nothing
 */
public record PoseChoice(boolean replaces, @Nullable Trajectory trajectory) {
  public static final PoseChoice OWN = new PoseChoice(false, null);

  public Optional<Pose> at(Optional<Duration> time) {
    return Optional.ofNullable(trajectory).flatMap(known -> time.flatMap(known::at));
  }

  Frame applyTo(Frame frame, Optional<Duration> time) {
    if (!replaces) {
      return frame;
    }
    Capture own = frame.capture();
    Capture capture = own.rig().map(Capture.unknown()::withRig).orElse(Capture.unknown());
    capture = own.unit().isPresent() ? capture.withUnit(own.unit().getAsDouble()) : capture;
    capture = own.time().map(capture::withTime).orElse(capture);
    return frame.withCapture(at(time).map(capture::withPose).orElse(capture));
  }

  /** What it adds to the checksum of a frame's inputs. */
  String checksum(Optional<Duration> time) {
    return replaces ? " " + Checksums.of(at(time).toString()) : "";
  }
}
