package io.github.depthmend.batch.plan;

import io.github.depthmend.io.ImageFile;
import java.io.IOException;
import java.util.List;

/**
 * Where files are. A location is a path or URI, which "/" and a name extend. A location at fault
 * raises {@code BadInputException} or a {@code DepthFileException} that says so; any other {@link
 * IOException} is a fault of the machine.
 */
public interface Storage {
  record Child(String name, boolean isFolder) {}

  boolean isFolder(String location) throws IOException;

  List<Child> children(String folder) throws IOException;

  /** The one spelling of a location, which need not exist: absolute, with no link in it. */
  String canonical(String location) throws IOException;

  byte[] read(String file) throws IOException;

  ImageFile open(String file) throws IOException;

  /** Writes a file whole or not at all, and makes its folders. */
  void write(String file, byte[] content) throws IOException;
}
