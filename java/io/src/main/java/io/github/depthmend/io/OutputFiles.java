package io.github.depthmend.io;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Writes files whole or not at all, and keeps outputs off inputs. */
public final class OutputFiles {
  private static final int MOST_LINKS = 40;
  private static final Pattern DESCRIPTOR =
      Pattern.compile("/dev/std(out|err)|/(dev|proc/[^/]+)/fd/\\d+");

  /** The bytes of a file that is too large to be held in memory. */
  public interface Content {
    /**
     * Writes all of them.
     *
     * @param out the file, which has no buffer
     * @throws IOException if they cannot be made or written
     */
    void writeTo(OutputStream out) throws IOException;
  }

  private OutputFiles() {}

  /**
   * Writes a hidden file beside the target, flushes it to the disk, and renames it. On failure an
   * existing file is left as it was. A link is followed, and missing folders are made. A pipe or
   * device is written directly.
   *
   * @param path the file to make or replace
   * @param content all its bytes
   * @throws DepthFileException if the folder is unwritable or the disk is full
   */
  public static void write(Path path, byte[] content) throws DepthFileException {
    writeAll(Map.of(path, content));
  }

  /**
   * Writes a file as {@link #write} does, while its bytes are made. If the JVM ends before that is
   * done, as on Ctrl-C, the hidden file is deleted.
   *
   * @param path the file to make or replace
   * @param content is asked once
   * @throws DepthFileException if the folder is unwritable or the disk is full, or the content's
   *     own
   */
  public static void writeFrom(Path path, Content content) throws DepthFileException {
    writeContents(Map.of(path, content), PartialFile::discardOnExit);
  }

  /**
   * Writes several files as {@link #write} does, and renames none until all are on the disk.
   *
   * @param files the bytes for each path
   * @throws DepthFileException if a folder is unwritable or a disk is full
   */
  public static void writeAll(Map<Path, byte[]> files) throws DepthFileException {
    Map<Path, Content> contents = new LinkedHashMap<>();
    files.forEach((path, bytes) -> contents.put(path, out -> out.write(bytes)));
    writeContents(contents, partial -> {});
  }

  private static void writeContents(Map<Path, Content> files, Consumer<PartialFile> preparation)
      throws DepthFileException {
    Map<Path, PartialFile> partials = new LinkedHashMap<>();
    List<Path> streams = new ArrayList<>();
    for (Path path : files.keySet()) {
      requireWritable(path);
      if (isStream(path)) {
        streams.add(path);
      } else {
        partials.put(path, new PartialFile(resolved(path)));
      }
    }
    partials.values().forEach(preparation);
    boolean done = false;
    try {
      for (Map.Entry<Path, PartialFile> file : partials.entrySet()) {
        attempt(
            file.getKey(),
            () -> file.getValue().write(Objects.requireNonNull(files.get(file.getKey()))));
      }
      for (Path path : streams) {
        attempt(path, () -> append(path, Objects.requireNonNull(files.get(path))));
      }
      for (Map.Entry<Path, PartialFile> file : partials.entrySet()) {
        attempt(file.getKey(), file.getValue()::commit);
      }
      done = true;
    } finally {
      if (!done) {
        partials.values().forEach(PartialFile::discard);
      }
    }
  }

  private static void append(Path stream, Content content) throws IOException {
    try (OutputStream out = Files.newOutputStream(stream, StandardOpenOption.APPEND)) {
      content.writeTo(out);
    }
  }

  private interface Step {
    void run() throws IOException;
  }

  private static void attempt(Path path, Step step) throws DepthFileException {
    try {
      step.run();
    } catch (DepthFileException ofTheContent) {
      throw ofTheContent;
    } catch (IOException e) {
      throw failure(path, e);
    }
  }

  /** A descriptor counts even where it leads to a regular file, such as a log that is in use. */
  private static boolean isStream(Path path) {
    return Files.exists(path)
        && (!Files.isRegularFile(path)
            || DESCRIPTOR.matcher(path.toAbsolutePath().normalize().toString()).matches());
  }

  /**
   * Checks what can be known before the work is done. It makes nothing.
   *
   * @param path a file that will be written
   * @throws DepthFileException if it is a folder or read-only, or its folder is unwritable
   */
  public static void requireWritable(Path path) throws DepthFileException {
    String name = path.toString();
    if (Files.isDirectory(path)) {
      throw new DepthFileException(name, "is a folder: give the name of a file");
    }
    if (Files.exists(path) && !Files.isWritable(path)) {
      throw new DepthFileException(name, "is read-only: change that, or choose another name");
    }
    if (isStream(path)) {
      return;
    }
    Path target = resolved(path);
    if (!followFirstLink(target).equals(target) || Files.isSymbolicLink(target)) {
      throw new DepthFileException(name, "leads into a loop of links: choose another name");
    }
    Path folder = target.getParent();
    while (folder != null && !Files.exists(folder)) {
      folder = folder.getParent();
    }
    if (folder != null && !(Files.isDirectory(folder) && Files.isWritable(folder))) {
      throw new DepthFileException(
          name,
          "cannot be written, as %s is not a %s: choose another place"
              .formatted(folder, Files.isDirectory(folder) ? "writable folder" : "folder"));
    }
  }

  /**
   * Refuses to write over an input, under any of its names.
   *
   * @param output a file that will be written
   * @param inputs the files that are read
   * @throws DepthFileException if the output is one of them
   */
  public static void requireDistinct(Path output, Iterable<Path> inputs) throws DepthFileException {
    for (Path input : inputs) {
      if (isSameFile(output, input)) {
        throw new DepthFileException(
            output.toString(), "would overwrite the input " + input + ": choose another name");
      }
    }
  }

  /**
   * {@return whether two paths lead to one file, through symbolic or hard links}
   *
   * @param first a path, which need not exist
   * @param second another
   */
  public static boolean isSameFile(Path first, Path second) {
    Path one = resolved(first);
    Path other = resolved(second);
    try {
      return Files.isSameFile(one, other);
    } catch (IOException notBothThere) {
      return false;
    }
  }

  /**
   * Deletes the hidden files that killed writers left. No other writer may be using the folder.
   *
   * @param folder where outputs are written; its subfolders are not searched
   * @throws DepthFileException if they cannot be listed or deleted
   */
  public static void deleteLeftovers(Path folder) throws DepthFileException {
    try (DirectoryStream<Path> leftovers = Files.newDirectoryStream(folder, PartialFile.GLOB)) {
      for (Path leftover : leftovers) {
        Files.deleteIfExists(leftover);
      }
    } catch (IOException e) {
      throw failure(folder, e);
    }
  }

  /** Follows every link, also where the file or its folders do not exist yet. */
  private static Path resolved(Path path) {
    Path pending = path.toAbsolutePath();
    for (int links = 0; links < MOST_LINKS; links++) {
      Path next = followFirstLink(pending);
      if (next.equals(pending)) {
        break;
      }
      pending = next;
    }
    return pending;
  }

  /** Dots are removed only up to the link, as the parent of a link is that of its target. */
  private static Path followFirstLink(Path absolute) {
    Path walked = Objects.requireNonNull(absolute.getRoot());
    int names = absolute.getNameCount();
    for (int i = 0; i < names; i++) {
      walked = walked.resolve(absolute.getName(i)).normalize();
      if (Files.isSymbolicLink(walked)) {
        try {
          Path target = walked.resolveSibling(Files.readSymbolicLink(walked));
          return i + 1 < names ? target.resolve(absolute.subpath(i + 1, names)) : target;
        } catch (IOException justRemoved) {
          return absolute;
        }
      }
    }
    return walked;
  }

  private static DepthFileException failure(Path path, IOException cause) {
    String reason = reason(cause);
    if (isFull(path, reason)) {
      String predicate = "cannot be written, as the disk is full: free some space, or use another";
      return new DepthFileException(path.toString(), predicate, false, cause);
    }
    String predicate = "cannot be written (" + reason + "): choose another place";
    return new DepthFileException(
        path.toString(), predicate, cause instanceof FileSystemException, cause);
  }

  /**
   * The system gives its reason in the user's language, so its words for this one are asked for.
   */
  private static boolean isFull(Path path, String reason) {
    Path device = Path.of("/dev/full");
    try {
      if (Files.isWritable(device) && !Files.isRegularFile(device)) {
        Files.write(device, new byte[1], StandardOpenOption.APPEND);
      }
    } catch (IOException noSpace) {
      return reason(noSpace).equals(reason);
    }
    File folder = resolved(path).toFile().getParentFile();
    return folder != null && folder.isDirectory() && folder.getUsableSpace() < 1 << 20;
  }

  static String reason(IOException failure) {
    if (failure instanceof AccessDeniedException) {
      return "permission denied";
    }
    String reason =
        failure instanceof FileSystemException system ? system.getReason() : failure.getMessage();
    return reason == null ? inWords(failure.getClass()) : reason.replaceFirst("\\.\\s*$", "");
  }

  /** NoSuchFileException becomes "no such file". */
  private static String inWords(Class<?> failure) {
    String name = failure.getSimpleName().replace("Exception", "");
    return name.replaceAll("(?<=[a-z])(?=[A-Z])", " ").toLowerCase(Locale.ROOT);
  }
}
