package io.github.depthmend.io;

import io.github.depthmend.io.internal.Format;
import io.github.depthmend.io.internal.FormatException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Brings a file's content into a buffer. */
final class FileLoader {
  private static final int LARGEST = Integer.MAX_VALUE - 64;

  /**
   * Larger files are mapped, so that their header is checked before they take any heap. Mapping is
   * the last resort: it locks the file on Windows, and faults if another program shortens it.
   */
  private static final long LARGEST_COPIED = Runtime.getRuntime().maxMemory() / 8;

  private static final int BLOCK_BYTES = 1 << 20;

  private FileLoader() {}

  private interface Reading<T> {
    T run() throws IOException;
  }

  static ByteBuffer read(Path path) throws DepthFileException {
    return explained(path, () -> Files.isRegularFile(path) ? readRegular(path) : readStream(path));
  }

  /** Of a file or a pipe. */
  static byte[] readStart(Path path, int most) throws DepthFileException {
    return explained(
        path,
        () -> {
          try (InputStream stream = Files.newInputStream(path)) {
            return stream.readNBytes(most);
          }
        });
  }

  private static <T> T explained(Path path, Reading<T> reading) throws DepthFileException {
    String name = path.toString();
    if (Files.isDirectory(path)) {
      throw new DepthFileException(name, "is a folder: give one file");
    }
    try {
      return reading.run();
    } catch (FormatException e) {
      throw new DepthFileException(name, e.predicate());
    } catch (NoSuchFileException e) {
      throw new DepthFileException(name, "does not exist: check the path", true, e);
    } catch (AccessDeniedException e) {
      throw new DepthFileException(name, "may not be read: check its permissions", true, e);
    } catch (IOException e) {
      String predicate = "cannot be read (" + OutputFiles.reason(e) + "): check the path and disk";
      throw new DepthFileException(name, predicate, true, e);
    } catch (OutOfMemoryError e) {
      throw beyondHeap(name, e);
    }
  }

  static DepthFileException beyondHeap(String name, OutOfMemoryError cause) {
    return new DepthFileException(name, "does not fit in the Java heap: raise -Xmx", true, cause);
  }

  private static ByteBuffer readRegular(Path path) throws IOException {
    long size = Files.size(path);
    if (size > LARGEST) {
      throw tooLarge();
    }
    if (size > LARGEST_COPIED && path.getFileSystem().equals(FileSystems.getDefault())) {
      try (FileChannel channel = FileChannel.open(path)) {
        return channel.map(FileChannel.MapMode.READ_ONLY, 0, size);
      }
    }
    byte[] content = new byte[(int) size];
    try (InputStream stream = Files.newInputStream(path)) {
      // In blocks, because the JDK passes each read through native memory, and keeps that memory.
      for (int at = 0; at < content.length; ) {
        int count = stream.read(content, at, Math.min(BLOCK_BYTES, content.length - at));
        if (count < 0) {
          throw FormatException.truncated();
        }
        at += count;
      }
    }
    return ByteBuffer.wrap(content);
  }

  /** A pipe or device may never end, so it must first prove to be an image. */
  private static ByteBuffer readStream(Path path) throws IOException {
    try (InputStream stream = Files.newInputStream(path)) {
      byte[] start = stream.readNBytes(Format.SIGNATURE_BYTES);
      Format.of(ByteBuffer.wrap(start));
      byte[] rest = stream.readNBytes(LARGEST - start.length);
      if (stream.read() >= 0) {
        throw tooLarge();
      }
      return ByteBuffer.allocate(start.length + rest.length).put(start).put(rest).flip();
    }
  }

  private static FormatException tooLarge() {
    return new FormatException("is larger than the limit of 2 GiB: crop or compress it");
  }
}
