package io.github.depthmend.batch.internal.storage;

import io.github.depthmend.frame.internal.flags.SideFiles;
import io.github.depthmend.io.InputFile;
import io.github.depthmend.recordings.RecordingFiles;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/**
 * Where files are. A location is a path or URI, which "/" and a name extend. A location at fault
 * raises {@code BadInputException} or a {@code DepthFileException} that says so; any other {@link
 * IOException} is a fault of the machine.
 */
public interface Storage extends RecordingFiles, SideFiles.Source {
  /** The hidden files that writers rename when they are whole. */
  String PARTIAL_PREFIX = ".depthmend-";

  String PARTIAL_SUFFIX = ".partial";

  record Child(String name, boolean isFolder) {}

  boolean isFolder(String location) throws IOException;

  List<Child> children(String folder) throws IOException;

  @Override
  default Optional<List<String>> list(String location) throws IOException {
    return isFolder(location)
        ? Optional.of(children(location).stream().map(Child::name).toList())
        : Optional.empty();
  }

  /** The one spelling of a location, which need not exist: absolute, with no link in it. */
  String canonical(String location) throws IOException;

  /** A spelling that means the same on every machine of a cluster. */
  String qualified(String location) throws IOException;

  InputFile open(String file) throws IOException;

  /** Writes a file whole or not at all, and makes its folders. */
  void write(String file, byte[] content) throws IOException;

  void delete(String file) throws IOException;
}
