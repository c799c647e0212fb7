package io.github.depthmend.spark;

import io.github.depthmend.batch.plan.LocalStorage;
import io.github.depthmend.batch.plan.Names;
import io.github.depthmend.batch.plan.Storage;
import io.github.depthmend.frame.BadInputException;
import io.github.depthmend.io.ImageFile;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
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
  /** The same as on a local disk, so that one sweep finds both. */
  private static final String PARTIAL_PREFIX = ".depthmend-";

  private static final String PARTIAL_SUFFIX = ".partial";
  private static final long LARGEST_READ = 1 << 30;

  private final Configuration configuration;
  private final Map<Path, String> resolvedFolders = new ConcurrentHashMap<>();
  private final Storage local = new LocalStorage();

  HadoopStorage(Configuration configuration) {
    this.configuration = configuration;
  }

  /** With its file system and from the root, so that it means the same on every machine. */
  Path qualified(String location) throws IOException {
    try {
      Path path = new Path(location);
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
    }
  }

  @Override
  public boolean isFolder(String location) throws IOException {
    return status(qualified(location)).filter(FileStatus::isDirectory).isPresent();
  }

  @Override
  public List<Child> children(String folder) throws IOException {
    Path path = qualified(folder);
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
    Path path = qualified(location);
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
    return Names.join(folder, path.getName());
  }

  /** Through links and mount points, if it exists. */
  private Path followed(Path path) throws IOException {
    try {
      return system(path).resolvePath(path);
    } catch (FileNotFoundException | AccessControlException | AccessDeniedException unresolved) {
      return path;
    }
  }

  @Override
  public byte[] read(String file) throws IOException {
    Path path = qualified(file);
    Optional<String> here = onThisMachine(path);
    if (here.isPresent()) {
      return local.read(here.get());
    }
    try {
      FileStatus status = system(path).getFileStatus(path);
      if (!status.isFile() || status.getLen() > LARGEST_READ) {
        throw new BadInputException(file + " is a folder, or past the limit of 1 GiB: check it.");
      }
      try (InputStream stream = system(path).open(path)) {
        return stream.readAllBytes();
      }
    } catch (FileNotFoundException e) {
      throw new BadInputException(file + " does not exist: check the path.", e);
    } catch (AccessControlException | AccessDeniedException e) {
      throw new BadInputException(file + " may not be read: check its permissions.", e);
    } catch (ChecksumException e) {
      throw new BadInputException(file + " does not match its checksum: copy it again.", e);
    }
  }

  @Override
  public ImageFile open(String file) throws IOException {
    Optional<String> here = onThisMachine(qualified(file));
    return here.isPresent() ? local.open(here.get()) : ImageFile.of(file, read(file));
  }

  /** Attempts at one task may run at once. Each has its own temporary file, and the same bytes. */
  @Override
  public void write(String file, byte[] content) throws IOException {
    Path path = qualified(file);
    Optional<String> here = onThisMachine(path);
    if (here.isPresent()) {
      local.write(here.get(), content);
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
      throw e;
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
        && Arrays.equals(read(path.toString()), content);
  }

  /** Deletes the temporary files of attempts that were killed. */
  void deleteLeftovers(String folder) throws IOException {
    deleteFiles(folder, name -> name.startsWith(PARTIAL_PREFIX) && name.endsWith(PARTIAL_SUFFIX));
  }

  void deleteFiles(String folder, Predicate<String> named) throws IOException {
    Path path = qualified(folder);
    for (Child child : isFolder(folder) ? children(folder) : List.<Child>of()) {
      if (!child.isFolder() && named.test(child.name())) {
        system(path).delete(new Path(path, child.name()), false);
      }
    }
  }
}
