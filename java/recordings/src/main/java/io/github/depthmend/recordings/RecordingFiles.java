package io.github.depthmend.recordings;

import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** A file system that holds recordings. A location is extended by "/" and a name. */
public interface RecordingFiles {
  /** {@return this machine's files} */
  static RecordingFiles local() {
    return new LocalFiles();
  }

  /**
   * {@return the names in a folder, or empty if the location is no folder}
   *
   * @param location which need not exist
   * @throws IOException if the folder cannot be read
   */
  Optional<List<String>> list(String location) throws IOException;

  /**
   * {@return a new channel for reading}
   *
   * @param location of a file
   * @throws IOException if it cannot be opened
   */
  SeekableByteChannel channel(String location) throws IOException;

  /**
   * {@return where another program can read a file, or empty if it must be copied first}
   *
   * @param location of a file
   * @throws IOException if that cannot be found out
   */
  default Optional<Path> localPath(String location) throws IOException {
    return Optional.empty();
  }
}
