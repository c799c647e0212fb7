package io.github.depthmend.recordings.internal.bytes;

import io.github.depthmend.io.DepthFileException;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;

/** The temporary files, connections and decoders that last as long as a recording is open. */
public final class Resources implements Closeable {
  /** Fills a file. */
  public interface Content {
    void writeTo(OutputStream file) throws IOException;
  }

  private final Deque<Closeable> held = new ArrayDeque<>();

  public synchronized <T extends Closeable> T hold(T resource) {
    held.push(resource);
    return resource;
  }

  /** Where another program or library can read a file. */
  public Path pathOf(Location file) throws IOException {
    Optional<Path> local = file.files().localPath().of(file.name());
    return local.isPresent()
        ? local.get()
        : temporary(
            file,
            copy -> {
              try (InputStream from = Channels.newInputStream(file.channel())) {
                from.transferTo(copy);
              }
            });
  }

  /** A file of this content, under the name of its origin. */
  public Location standIn(Location origin, Content content) throws IOException {
    Path copy = temporary(origin, content);
    return new Location(
        new Store(
            name -> Optional.empty(),
            name -> Files.newByteChannel(copy),
            name -> Optional.of(copy)),
        origin.name());
  }

  public Path temporary(Location origin, Content content) throws IOException {
    try {
      Path copy = Files.createTempFile("depthmend-", null);
      // It may be very large, and an interrupted program closes nothing.
      copy.toFile().deleteOnExit();
      hold(() -> Files.deleteIfExists(copy));
      try (OutputStream to = Files.newOutputStream(copy)) {
        content.writeTo(to);
      }
      return copy;
    } catch (DepthFileException e) {
      throw e;
    } catch (IOException e) {
      throw DepthFileException.ofMachine(
          origin.name(),
          "cannot be unpacked into %s (%s): make room there, or name another folder with -Djava.io.tmpdir"
              .formatted(System.getProperty("java.io.tmpdir"), e.getMessage()));
    }
  }

  /** The last one first, since it may use the others. */
  @Override
  public synchronized void close() throws IOException {
    IOException failure = null;
    while (!held.isEmpty()) {
      try {
        held.pop().close();
      } catch (IOException e) {
        failure = e;
      }
    }
    if (failure != null) {
      throw failure;
    }
  }
}
