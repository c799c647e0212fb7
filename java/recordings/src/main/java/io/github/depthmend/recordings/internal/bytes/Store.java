package io.github.depthmend.recordings.internal.bytes;

import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The three things that are asked of a file system. */
public record Store(
    Lookup<Optional<List<String>>> names,
    Lookup<SeekableByteChannel> channel,
    Lookup<Optional<Path>> localPath) {
  /** A question about one location. */
  public interface Lookup<T> {
    T of(String location) throws IOException;
  }
}
