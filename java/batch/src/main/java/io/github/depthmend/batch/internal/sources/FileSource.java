package io.github.depthmend.batch.internal.sources;

import io.github.depthmend.DepthMap;
import io.github.depthmend.DepthRestorer;
import io.github.depthmend.batch.internal.pairing.FrameFile;
import io.github.depthmend.batch.internal.plan.FramePaths;
import io.github.depthmend.batch.internal.plan.FrameSource;
import io.github.depthmend.batch.internal.storage.Checksums;
import io.github.depthmend.batch.internal.storage.Names;
import io.github.depthmend.io.Frame;
import io.github.depthmend.io.FrameReader;
import io.github.depthmend.io.ImageFile;
import io.github.depthmend.io.InputFile;
import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Frames that have a file for each of their parts. */
public record FileSource(FrameReader reader, Opener files, PoseChoice poses)
    implements FrameSource {
  public interface Opener {
    InputFile open(String location) throws IOException;
  }

  @Override
  public Frame read(FramePaths paths, @Nullable DepthRestorer restorer) throws IOException {
    String confidence = paths.confidence();
    String guide = paths.guide();
    Frame frame =
        reader.readAny(
            files.open(paths.depth()),
            guide == null ? null : files.open(guide).image(),
            confidence == null ? null : files.open(confidence).image(),
            restorer);
    return poses.applyTo(frame, time(paths));
  }

  @Override
  public String checksum(FramePaths paths) {
    return Checksums.ofFiles(paths.inputs()) + poses.checksum(time(paths));
  }

  @Override
  public long guidePixels(FramePaths paths) throws IOException {
    if (paths.guide() == null) {
      DepthMap depth = read(paths, null).depth();
      return (long) depth.width() * depth.height();
    }
    ImageFile guide = files.open(paths.guide()).image();
    return (long) guide.width() * guide.height();
  }

  @Override
  public Optional<Duration> time(FramePaths paths) {
    String name = Names.fileName(Objects.requireNonNullElse(paths.guide(), paths.depth()));
    return FrameFile.of(name, Names.stem(name))
        .time(true)
        .filter(time -> time.seconds().doubleValue() < 9e9)
        .map(time -> Duration.ofNanos(time.seconds().movePointRight(9).longValue()));
  }
}
