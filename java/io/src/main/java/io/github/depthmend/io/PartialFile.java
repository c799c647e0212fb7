package io.github.depthmend.io;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/** A hidden file beside its target, which it either replaces whole or leaves alone. */
final class PartialFile {
  static final String GLOB = ".depthmend-*.partial";

  private static final int BLOCK_BYTES = 1 << 20;
  private static final int ATTEMPTS = 3;

  private final Path target;
  private final Path partial;

  /** The folders that did not exist, innermost first. */
  private final List<Path> newFolders = new ArrayList<>();

  PartialFile(Path target) {
    this.target = target;
    String unique = HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
    partial = target.resolveSibling(GLOB.replace("*", unique));
    for (Path up = target.getParent(); up != null && !Files.exists(up); up = up.getParent()) {
      newFolders.add(up);
    }
  }

  void write(OutputFiles.Content content) throws IOException {
    try (FileChannel channel = create()) {
      keepOwnerAndPermissions();
      content.writeTo(inBlocks(channel));
      channel.force(false);
    }
  }

  /** The JDK copies each write to native memory, and keeps that memory. */
  private static OutputStream inBlocks(FileChannel channel) {
    return new OutputStream() {
      @Override
      public void write(int value) throws IOException {
        write(new byte[] {(byte) value});
      }

      @Override
      public void write(byte[] bytes, int start, int count) throws IOException {
        for (int done = 0; done < count; ) {
          int length = Math.min(BLOCK_BYTES, count - done);
          done += channel.write(ByteBuffer.wrap(bytes, start + done, length));
        }
      }
    };
  }

  /** The JVM remembers the name until it ends, so this is not for each of many files. */
  void discardOnExit() {
    partial.toFile().deleteOnExit();
  }

  private FileChannel create() throws IOException {
    for (int attempt = 1; ; attempt++) {
      try {
        Files.createDirectories(partial.getParent());
        return FileChannel.open(partial, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
      } catch (NoSuchFileException e) {
        // Another writer that failed may just have removed the folder.
        if (attempt == ATTEMPTS) {
          throw e;
        }
      }
    }
  }

  private void keepOwnerAndPermissions() {
    PosixFileAttributeView own = Files.getFileAttributeView(partial, PosixFileAttributeView.class);
    try {
      if (own != null && Files.exists(target)) {
        PosixFileAttributes earlier = Files.readAttributes(target, PosixFileAttributes.class);
        own.setPermissions(earlier.permissions());
        own.setGroup(earlier.group());
        own.setOwner(earlier.owner());
      }
    } catch (IOException refused) {
      // Memory cards have none of these, and only root may give a file away.
    }
  }

  void commit() throws IOException {
    Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
  }

  /** Removes the hidden file, and the folders made for it if they are empty. */
  void discard() {
    try {
      Files.deleteIfExists(partial);
      for (Path folder : newFolders) {
        Files.deleteIfExists(folder);
      }
    } catch (IOException inUse) {
      // The failure that led here is the one to report.
    }
  }
}
