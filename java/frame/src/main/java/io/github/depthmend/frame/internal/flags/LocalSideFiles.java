package io.github.depthmend.frame.internal.flags;

import io.github.depthmend.frame.internal.text.BadInputException;
import io.github.depthmend.frame.internal.text.LocalPaths;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds and reads the files that flags name, on this machine. */
public class LocalSideFiles implements SideFiles.Source {
  @Override
  public Optional<List<String>> list(String location) throws IOException {
    return Files.isDirectory(LocalPaths.of(location))
        ? Optional.of(entries(location).stream().map(p -> p.getFileName().toString()).toList())
        : Optional.empty();
  }

  protected static List<Path> entries(String folder) throws IOException {
    try (Stream<Path> paths = Files.list(LocalPaths.of(folder))) {
      return paths.toList();
    } catch (AccessDeniedException e) {
      throw new BadInputException(folder + " may not be listed: check its permissions.", e);
    }
  }

  @Override
  public byte[] read(String file, int limit) throws IOException {
    Path path = LocalPaths.of(file);
    if (Files.isDirectory(path)) {
      throw new BadInputException(file + " is a folder: give one file.");
    }
    try (InputStream stream = Files.newInputStream(path)) {
      return SideFiles.readAtMost(stream, limit, file);
    } catch (NoSuchFileException e) {
      throw new BadInputException(file + " does not exist: check the path.", e);
    } catch (AccessDeniedException e) {
      throw new BadInputException(file + " may not be read: check its permissions.", e);
    }
  }
}
