package io.github.depthmend.spark;

import io.github.depthmend.batch.internal.storage.LocalStorage;
import io.github.depthmend.batch.internal.storage.Storage;
import io.github.depthmend.frame.internal.flags.SideFiles;
import io.github.depthmend.frame.internal.text.BadInputException;
import io.github.depthmend.io.InputFile;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.AccessControlException;

/**
 * Any Hadoop file system. Local files bypass Hadoop, which would add checksum files, overlook
 * links, and replace a file in two steps.
 */
final class HadoopStorage implements Storage {
  private static final int LARGEST_READ = 1 << 30;

  private final Configuration configuration;
  private final Map<Path, String> resolvedFolders = new ConcurrentHashMap<>();
  private final Storage local = new LocalStorage();

  HadoopStorage(Configuration configuration) {
    this.configuration = configuration;
  }

  @Override
  public String qualified(String location) throws IOException {
    return pathOf(location).toString();
  }

  /** Hadoop would take what comes before a colon in a relative name for a scheme. */
  private Path pathOf(String location) throws IOException {
    try {
      Path path = new Path(location.matches("(?s)[^/]*:([^/].*)?") ? "./" + location : location);
      return system(path).makeQualified(path);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(location + " is not a valid Hadoop path: correct it.", e);
    }
  }

  private FileSystem system(Path path) throws IOException {
    return path.getFileSystem(configuration);
  }

  private static Optional<String> onThisMachine(Path path) {
    return Optional.of(path.toUri().getPath()).filter(p -> "file".equals(path.toUri().getScheme()));
  }

  private Optional<FileStatus> status(Path path) throws IOException {
    try {
      return Optional.of(system(path).getFileStatus(path));
    } catch (FileNotFoundException absent) {
      return Optional.empty();
    } catch (AccessControlException | AccessDeniedException e) {
      throw new BadInputException(path + " may not be read: check its permissions.", e);
    } catch (IllegalArgumentException e) {
      throw invalid(path, e);
    }
  }

  private static BadInputException invalid(Path path, IllegalArgumentException cause) {
    return new BadInputException(
        path
            + " has a name that its file system does not take, such as one with a colon: rename it.",
        cause);
  }

  @Override
  public boolean isFolder(String location) throws IOException {
    Path path = pathOf(location);
    Optional<String> here = onThisMachine(path);
    return here.isPresent()
        ? local.isFolder(here.get())
        : status(path).filter(FileStatus::isDirectory).isPresent();
  }

  @Override
  public List<Child> children(String folder) throws IOException {
    Path path = pathOf(folder);
    Optional<String> here = onThisMachine(path);
    if (here.isPresent()) {
      return local.children(here.get());
    }
    try {
      return Arrays.stream(system(path).listStatus(path))
          .map(child -> new Child(child.getPath().getName(), child.isDirectory()))
          .toList();
    } catch (AccessControlException | AccessDeniedException e) {
      throw new BadInputException(folder + " may not be listed: check its permissions.", e);
    }
  }

  @Override
  public String canonical(String location) throws IOException {
    Path path = pathOf(location);
    Optional<String> here = onThisMachine(path);
    return here.isPresent() ? "file:" + local.canonical(here.get()) : resolved(path);
  }

  /** Asks once for each folder, and not for each of its files. */
  private String resolved(Path path) throws IOException {
    Path parent = path.getParent();
    if (parent == null) {
      // The service's name has the address for the host, and the port even if it is the default.
      String service = system(path).getCanonicalServiceName();
      return service == null ? path.toString() : path.toUri().getScheme() + "://" + service + "/";
    }
    String folder = resolvedFolders.get(parent);
    if (folder == null) {
      folder = resolved(followed(parent));
      resolvedFolders.put(parent, folder);
    }
    return folder + (folder.endsWith("/") ? "" : "/") + path.getName();
  }

  /** Through links and mount points, if it exists. */
  private Path followed(Path path) throws IOException {
    try {
      return system(path).resolvePath(path);
    } catch (FileNotFoundException | AccessControlException | AccessDeniedException unresolved) {
      return path;
    } catch (IllegalArgumentException e) {
      throw invalid(path, e);
    }
  }

  @Override
  public byte[] read(String file, int limit) throws IOException {
    Optional<String> here = onThisMachine(pathOf(file));
    if (here.isPresent()) {
      return local.read(here.get(), limit);
    }
    try (InputStream stream = Channels.newInputStream(channel(file))) {
      return SideFiles.readAtMost(stream, limit, file);
    } catch (ChecksumException e) {
      throw new BadInputException(file + " does not match its checksum: copy it again.", e);
    }
  }

  @Override
  public SeekableByteChannel channel(String file) throws IOException {
    Path path = pathOf(file);
    Optional<String> here = onThisMachine(path);
    if (here.isPresent()) {
      return local.channel(here.get());
    }
    FileStatus status =
        status(path)
            .orElseThrow(() -> new BadInputException(file + " does not exist: check the path."));
    if (!status.isFile()) {
      throw new BadInputException(file + " is a folder: give one file.");
    }
    try {
      return new HadoopChannel(system(path).open(path), status.getLen());
    } catch (AccessControlException | AccessDeniedException e) {
      throw new BadInputException(file + " may not be read: check its permissions.", e);
    } catch (IllegalArgumentException e) {
      throw invalid(path, e);
    }
  }

  @Override
  public Optional<java.nio.file.Path> localPath(String file) throws IOException {
    return onThisMachine(pathOf(file)).map(java.nio.file.Path::of);
  }

  @Override
  public InputFile open(String file) throws IOException {
    Optional<String> here = onThisMachine(pathOf(file));
    return here.isPresent() ? local.open(here.get()) : InputFile.of(file, read(file, LARGEST_READ));
  }

  /** Attempts at one task may run at once. Each has its own temporary file, and the same bytes. */
  @Override
  public void write(String file, byte[] content) throws IOException {
    Path path = pathOf(file);
    Optional<String> here = onThisMachine(path);
    if (here.isPresent()) {
      local.write(here.get(), content);
      // Hadoop's readers would hold the new file to the checksums of the one that it replaces.
      Files.deleteIfExists(
          java.nio.file.Path.of(here.get()).resolveSibling("." + path.getName() + ".crc"));
      return;
    }
    if (isFolder(file)) {
      throw new BadInputException(file + " is a folder, not a file: move it away.");
    }
    // An object store replaces a file by deleting it first, so a finished one is left alone.
    if (holds(path, content)) {
      return;
    }
    FileSystem system = system(path);
    Path partial = new Path(path.getParent(), PARTIAL_PREFIX + UUID.randomUUID() + PARTIAL_SUFFIX);
    try {
      try (OutputStream stream = system.create(partial, false)) {
        stream.write(content);
      }
      replace(system, partial, path);
    } catch (IOException e) {
      system.delete(partial, false);
      if (e instanceof AccessControlException) {
        throw new BadInputException(file + " may not be written: check the permissions.", e);
      }
      throw e;
    } catch (IllegalArgumentException e) {
      system.delete(partial, false);
      throw invalid(path, e);
    }
  }

  /** HDFS replaces a file in one step. Others delete it first, so it is moved aside instead. */
  private void replace(FileSystem system, Path partial, Path path) throws IOException {
    if ("hdfs".equals(path.toUri().getScheme()) || status(path).isEmpty()) {
      FileUtil.rename(system, partial, path, Options.Rename.OVERWRITE);
      return;
    }
    Path earlier = new Path(path.getParent(), PARTIAL_PREFIX + UUID.randomUUID() + ".earlier");
    FileUtil.rename(system, path, earlier, Options.Rename.NONE);
    try {
      FileUtil.rename(system, partial, path, Options.Rename.OVERWRITE);
    } catch (IOException failure) {
      try {
        FileUtil.rename(system, earlier, path, Options.Rename.NONE);
      } catch (IOException again) {
        throw new IOException(
            "%s cannot be replaced (%s). Its earlier content is in %s."
                .formatted(path, failure.getMessage(), earlier),
            again);
      }
      throw failure;
    }
    system.delete(earlier, false);
  }

  private boolean holds(Path path, byte[] content) throws IOException {
    return status(path).filter(status -> status.getLen() == content.length).isPresent()
        && Arrays.equals(read(path.toString(), content.length), content);
  }

  @Override
  public void delete(String file) throws IOException {
    Path path = pathOf(file);
    system(path).delete(path, false);
  }
}
