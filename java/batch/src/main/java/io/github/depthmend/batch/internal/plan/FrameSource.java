package io.github.depthmend.batch.internal.plan;

import io.github.depthmend.DepthRestorer;
import io.github.depthmend.io.Frame;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where the frames of a plan come from. Any thread may use it. */
public interface FrameSource extends Closeable {
  /** With a restorer, a frame that is too large for it may be refused before it is decoded. */
  Frame read(FramePaths paths, @Nullable DepthRestorer restorer) throws IOException;

  /** Of the frame's inputs. */
  String checksum(FramePaths paths) throws IOException;

  long guidePixels(FramePaths paths) throws IOException;

  /** When its guide was taken, if that is known without reading it. */
  Optional<Duration> time(FramePaths paths);

  /** The content of {@link FramePaths#color}. */
  default byte[] colorFile(FramePaths paths, Frame frame) throws IOException {
    throw new IllegalStateException("Only a recording's guides are written.");
  }

  @Override
  default void close() throws IOException {}
}
