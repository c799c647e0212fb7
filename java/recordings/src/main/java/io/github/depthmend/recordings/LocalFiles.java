package io.github.depthmend.recordings;

import io.github.depthmend.io.DepthFileException;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

final class LocalFiles implements RecordingFiles {
  @Override
  public Optional<List<String>> list(String location) throws IOException {
    if (!Files.isDirectory(path(location))) {
      return Optional.empty();
    }
    try (Stream<Path> children = Files.list(path(location))) {
      return Optional.of(children.map(child -> child.getFileName().toString()).toList());
    } catch (AccessDeniedException e) {
      throw DepthFileException.of(location, "may not be listed: check its permissions");
    }
  }

  @Override
  public SeekableByteChannel channel(String location) throws IOException {
    Path path = path(location);
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      throw DepthFileException.of(location, "is a folder, pipe or device: give a file");
    }
    return Files.newByteChannel(path);
  }

  @Override
  public Optional<Path> localPath(String location) throws IOException {
    return Optional.of(path(location));
  }

  private static Path path(String location) throws DepthFileException {
    try {
      return Path.of(location);
    } catch (InvalidPathException e) {
      throw DepthFileException.of(location, "is no valid name on this system: rename it");
    }
  }
}
