package io.github.depthmend.internal.jni;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/** A new folder, which only its owner can enter, for libraries on their way into the process. */
final class ScratchFolder implements AutoCloseable {
  private static final String PREFIX = "depthmend-native-";

  /** Far longer than any process takes between unpacking a library and loading it. */
  private static final Duration ABANDONED_AFTER = Duration.ofHours(1);

  private final Path folder;

  ScratchFolder(Path parent) throws IOException {
    folder = Files.createTempDirectory(parent.toAbsolutePath(), PREFIX);
  }

  Path add(URL source, String name) throws IOException {
    Path file = folder.resolve(name);
    URLConnection connection = source.openConnection();
    // A cached jar would stay open, and be read again after it was replaced.
    connection.setUseCaches(false);
    try (InputStream in = connection.getInputStream()) {
      Files.copy(in, file);
    }
    return file;
  }

  @Override
  public void close() {
    // Windows cannot delete a loaded library, so there each process clears up after earlier ones.
    if (!delete(folder.toFile())) {
      long cutoff = System.currentTimeMillis() - ABANDONED_AFTER.toMillis();
      for (File sibling : children(folder.resolve("..").toFile())) {
        if (sibling.getName().startsWith(PREFIX)
            && !Files.isSymbolicLink(sibling.toPath())
            && sibling.lastModified() < cutoff) {
          delete(sibling);
        }
      }
    }
  }

  private static boolean delete(File folder) {
    for (File file : children(folder)) {
      file.delete();
    }
    return folder.delete();
  }

  private static File[] children(File folder) {
    File[] children = folder.listFiles();
    return children == null ? new File[0] : children;
  }
}
