package io.github.depthmend.batch.internal.storage;

import io.github.depthmend.frame.internal.flags.LocalSideFiles;
import io.github.depthmend.frame.internal.text.BadInputException;
import io.github.depthmend.frame.internal.text.LocalPaths;
import io.github.depthmend.io.InputFile;
import io.github.depthmend.io.OutputFiles;
import java.io.File;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** This machine's files. */
public class LocalStorage extends LocalSideFiles implements Storage {
  @Override
  public boolean isFolder(String location) {
    return Files.isDirectory(LocalPaths.of(location));
  }

  @Override
  public List<Child> children(String folder) throws IOException {
    return entries(folder).stream()
        .map(p -> new Child(p.getFileName().toString(), Files.isDirectory(p)))
        .toList();
  }

  @Override
  public String canonical(String location) {
    return real(LocalPaths.of(location).toAbsolutePath())
        .toString()
        .replace(File.separatorChar, '/');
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
  public InputFile open(String file) throws IOException {
    return InputFile.open(plainFile(file));
  }

  @Override
  public SeekableByteChannel channel(String file) throws IOException {
    return Files.newByteChannel(plainFile(file));
  }

  @Override
  public Optional<Path> localPath(String file) {
    return Optional.of(LocalPaths.of(file));
  }

  @Override
  public String qualified(String location) {
    return LocalPaths.of(location).toAbsolutePath().toString();
  }

  @Override
  public void delete(String file) throws IOException {
    Files.deleteIfExists(LocalPaths.of(file));
  }

  @Override
  public void write(String file, byte[] content) throws IOException {
    OutputFiles.write(plainFile(file), content);
  }

  /** A pipe among the frames would make the whole run wait for ever. */
  private static Path plainFile(String file) {
    Path path = LocalPaths.of(file);
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      throw new BadInputException(file + " is a folder, pipe or device, not a file: move it away.");
    }
    return path;
  }
}
