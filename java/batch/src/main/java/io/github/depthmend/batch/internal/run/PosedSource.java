package io.github.depthmend.batch.internal.run;

import io.github.depthmend.Capture;
import io.github.depthmend.DepthRestorer;
import io.github.depthmend.Pose;
import io.github.depthmend.io.Frame;
import io.github.depthmend.recordings.Trajectory;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Frames whose poses come from a trajectory, or without one are left out. */
record PosedSource(FrameSource source, @Nullable Trajectory trajectory) implements FrameSource {
  Optional<Pose> pose(FramePaths paths) {
    return Optional.ofNullable(trajectory).flatMap(known -> time(paths).flatMap(known::at));
  }

  @Override
  public Frame read(FramePaths paths, @Nullable DepthRestorer restorer) throws IOException {
    Frame frame = source.read(paths, restorer);
    Capture own = frame.capture();
    Capture capture = own.rig().map(Capture.unknown()::withRig).orElse(Capture.unknown());
    capture = own.unit().isPresent() ? capture.withUnit(own.unit().getAsDouble()) : capture;
    capture = own.time().map(capture::withTime).orElse(capture);
    return frame.withCapture(pose(paths).map(capture::withPose).orElse(capture));
  }

  @Override
  public String checksum(FramePaths paths) throws IOException {
    return source.checksum(paths) + " " + Checksums.of(pose(paths).toString());
  }

  @Override
  public long guidePixels(FramePaths paths) throws IOException {
    return source.guidePixels(paths);
  }

  @Override
  public Optional<Duration> time(FramePaths paths) {
    return source.time(paths);
  }

  @Override
  public byte[] colorFile(FramePaths paths, Frame frame) throws IOException {
    return source.colorFile(paths, frame);
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
