package io.github.depthmend.batch.internal.record;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import io.github.depthmend.batch.internal.plan.FramePaths;
import io.github.depthmend.batch.internal.storage.Names;
import io.github.depthmend.frame.internal.text.BadInputException;
import io.github.depthmend.frame.internal.text.LocalPaths;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.io.OutputFiles;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** An output folder that one run has to itself. The system drops the lock if the run is killed. */
public final class OutputFolder implements Closeable {
  private final Path root;
  private final Path state;
  private final FileChannel lock;

  public OutputFolder(String location, Consumer<String> notes) throws IOException {
    root = LocalPaths.of(location);
    state = root.resolve(Names.STATE_FOLDER);
    Path lockFile = state.resolve("lock");
    Stream.of(state, lockFile, record()).forEach(OutputFolder::requireNoLink);
    requireWritable();
    try {
      Files.createDirectories(state);
      lock = FileChannel.open(lockFile, CREATE, WRITE);
    } catch (IOException e) {
      throw unwritable(root, e);
    }
    if (!tryLock(notes)) {
      lock.close();
      throw new BadInputException(
          root + " is in use by another run: wait for it, or choose another output folder.");
    }
  }

  private void requireWritable() {
    Path nearest = root.toAbsolutePath();
    while (!Files.exists(nearest) && nearest.getParent() != null) {
      nearest = nearest.getParent();
    }
    if (!Files.isDirectory(nearest) || !Files.isWritable(nearest)) {
      throw new BadInputException(
          "--output %s cannot be written, as %s is not a writable folder: choose another place."
              .formatted(root, nearest));
    }
  }

  private boolean tryLock(Consumer<String> notes) {
    try {
      return lock.tryLock() != null;
    } catch (OverlappingFileLockException heldInThisProcess) {
      return false;
    } catch (IOException unsupported) {
      notes.accept(root + " cannot be locked on its file system: start no second run on it.");
      return true;
    }
  }

  public Path record() {
    return state.resolve("resume.jsonl");
  }

  public Path usualReport() {
    Path report = root.resolve("depthmend-report.jsonl");
    requireNoLink(report);
    return report;
  }

  private static void requireNoLink(Path path) {
    if (Files.isSymbolicLink(path)) {
      throw new BadInputException(path + " is a link, which is not written through: remove it.");
    }
  }

  /** Deletes the temporary files of a run that was killed. */
  public void sweep(List<FramePaths> frames, Set<String> otherFiles, Consumer<String> notes) {
    Stream<Path> subfolders =
        Stream.concat(
                frames.stream().flatMap(frame -> frame.outputs().stream()), otherFiles.stream())
            .map(Names::folder)
            .distinct()
            .map(LocalPaths::of);
    for (Path folder : Stream.concat(Stream.of(state), subfolders).toList()) {
      try {
        if (Files.isDirectory(folder)) {
          OutputFiles.deleteLeftovers(folder);
        }
      } catch (DepthFileException e) {
        notes.accept(String.valueOf(e.getMessage()));
      }
    }
  }

  static IOException unwritable(Path path, IOException cause) {
    String reason = cause instanceof FileSystemException e ? e.getReason() : cause.getMessage();
    return new IOException(
        "%s cannot be written (%s): check the disk's free space and the permissions."
            .formatted(path, cause instanceof AccessDeniedException ? "permission denied" : reason),
        cause);
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }
}
