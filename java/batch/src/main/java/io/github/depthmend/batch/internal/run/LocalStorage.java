package io.github.depthmend.batch.internal.run;

import io.github.depthmend.batch.internal.frame.BadInputException;
import io.github.depthmend.batch.internal.frame.LocalPaths;
import io.github.depthmend.io.InputFile;
import io.github.depthmend.io.OutputFiles;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** This machine's files. */
public class LocalStorage implements Storage {

  static Path path(String location) {
    return LocalPaths.of(location);
  }

  @Override
  public boolean isFolder(String location) {
    return Files.isDirectory(path(location));
  }

  @Override
  public List<Child> children(String folder) throws IOException {
    try (Stream<Path> paths = Files.list(path(folder))) {
      return paths.map(p -> new Child(p.getFileName().toString(), Files.isDirectory(p))).toList();
    } catch (AccessDeniedException e) {
      throw new BadInputException(folder + " may not be listed: check its permissions.", e);
    }
  }

  @Override
  public String canonical(String location) {
    return real(path(location).toAbsolutePath()).toString().replace(File.separatorChar, '/');
  }

  private static Path real(Path path) {
    try {
      return path.toRealPath();
    } catch (IOException absent) {
      Path parent = path.getParent();
      Path likely = parent == null ? path : real(parent).resolve(path.getFileName()).normalize();
      if (Files.isSymbolicLink(likely) && !Files.exists(likely)) {
        throw new BadInputException(path + " is a broken link: mend or remove it.", absent);
      }
      return likely;
    }
  }

  @Override
  public byte[] read(String file, int limit) throws IOException {
    if (isFolder(file)) {
      throw new BadInputException(file + " is a folder: give one file.");
    }
    try (InputStream stream = Files.newInputStream(path(file))) {
      return Storage.readAtMost(stream, limit, file);
    } catch (NoSuchFileException e) {
      throw new BadInputException(file + " does not exist: check the path.", e);
    } catch (AccessDeniedException e) {
      throw new BadInputException(file + " may not be read: check its permissions.", e);
    }
  }

  @Override
  public InputFile open(String file) throws IOException {
    return InputFile.open(plainFile(file));
  }

  @Override
  public SeekableByteChannel channel(String file) throws IOException {
    return Files.newByteChannel(plainFile(file));
  }

  @Override
  public Optional<Path> localPath(String file) {
    return Optional.of(path(file));
  }

  @Override
  public String qualified(String location) {
    return path(location).toAbsolutePath().toString();
  }

  @Override
  public void delete(String file) throws IOException {
    Files.deleteIfExists(path(file));
  }

  @Override
  public void write(String file, byte[] content) throws IOException {
    OutputFiles.write(plainFile(file), content);
  }

  /** A pipe among the frames would make the whole run wait for ever. */
  private static Path plainFile(String file) {
    Path path = path(file);
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      throw new BadInputException(file + " is a folder, pipe or device, not a file: move it away.");
    }
    return path;
  }
}
