package io.github.depthmend.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;

/** Writes files whole or not at all, and keeps outputs off inputs. */
public final class OutputFiles {
  private static final String PARTIAL_PREFIX = ".depthmend-";
  private static final String PARTIAL_SUFFIX = ".partial";
  private static final int MOST_LINKS = 40;
  private static final int BLOCK_BYTES = 1 << 20;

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
    requireWritable(path);
    try {
      if (Files.exists(path) && !Files.isRegularFile(path)) {
        Files.write(path, content, StandardOpenOption.WRITE);
      } else {
        replace(resolved(path), content);
      }
    } catch (IOException e) {
      throw failure(path, e);
    }
  }

  private static void replace(Path target, byte[] content) throws IOException {
    String unique = HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
    Path partial = target.resolveSibling(PARTIAL_PREFIX + unique + PARTIAL_SUFFIX);
    Files.createDirectories(partial.getParent());
    FileChannel channel =
        FileChannel.open(partial, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    try {
      try (channel) {
        keepPermissions(target, partial);
        // In blocks, because the JDK copies each write to native memory, and keeps that memory.
        for (int at = 0; at < content.length; ) {
          int length = Math.min(BLOCK_BYTES, content.length - at);
          at += channel.write(ByteBuffer.wrap(content, at, length));
        }
        channel.force(false);
      }
      Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(partial);
    }
  }

  private static void keepPermissions(Path old, Path replacement) {
    try {
      if (Files.exists(old)
          && Files.getFileAttributeView(old, PosixFileAttributeView.class) != null) {
        Files.setPosixFilePermissions(replacement, Files.getPosixFilePermissions(old));
      }
    } catch (IOException unsupported) {
      // Memory cards and some network shares have no permissions to keep.
    }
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
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      return;
    }
    Path folder = resolved(path).getParent();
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
    try (DirectoryStream<Path> leftovers =
        Files.newDirectoryStream(folder, PARTIAL_PREFIX + "*" + PARTIAL_SUFFIX)) {
      for (Path leftover : leftovers) {
        Files.deleteIfExists(leftover);
      }
    } catch (IOException e) {
      throw failure(folder, e);
    }
  }

  /** Follows every link, also where the file or its folders do not exist yet. */
  private static Path resolved(Path path) {
    Path current = path.toAbsolutePath();
    try {
      for (int links = 0; links < MOST_LINKS && Files.isSymbolicLink(current); links++) {
        current = current.resolveSibling(Files.readSymbolicLink(current));
      }
      return current.toRealPath();
    } catch (IOException absent) {
      Path parent = path.toAbsolutePath().equals(current) ? current.getParent() : null;
      return parent == null ? current : resolved(parent).resolve(current.getFileName()).normalize();
    }
  }

  private static DepthFileException failure(Path path, IOException cause) {
    String reason = reason(cause);
    if (reason.matches("(?i).*(no space|not enough space|quota).*")) {
      String predicate = "cannot be written, as the disk is full: free some space, or use another";
      return new DepthFileException(path.toString(), predicate, false, cause);
    }
    String predicate = "cannot be written (" + reason + "): choose another place";
    return new DepthFileException(
        path.toString(), predicate, cause instanceof FileSystemException, cause);
  }

  static String reason(IOException failure) {
    if (failure instanceof AccessDeniedException) {
      return "permission denied";
    }
    String reason =
        failure instanceof FileSystemException system ? system.getReason() : failure.getMessage();
    return reason == null
        ? failure.getClass().getSimpleName()
        : reason.replaceFirst("\\.\\s*$", "");
  }
}
