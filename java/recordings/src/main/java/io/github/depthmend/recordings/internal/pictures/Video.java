package io.github.depthmend.recordings.internal.pictures;

import io.github.depthmend.recordings.internal.bytes.FileBytes;
import io.github.depthmend.recordings.internal.bytes.Location;
import io.github.depthmend.recordings.internal.bytes.Payload;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The frames of a video file, in any order. Its decoders only go forwards, so there is one for each
 * place that is being read, and a few frames are kept for threads that come late.
 */
public final class Video implements Closeable {
  private static final int MOST_DECODERS =
      Math.max(2, Math.min(8, Runtime.getRuntime().availableProcessors()));
  private static final int MOST_KEPT = 8;

  /** A reader that is further ahead gets a decoder of its own. */
  private static final int NEAR = 32;

  private final Location file;
  private final List<Ffmpeg> decoders = new ArrayList<>();
  private final Map<Integer, byte[]> passed = new LinkedHashMap<>();
  private final BitSet wanted = new BitSet();
  private final ByteBuffer identity;
  private @Nullable Path copy;

  public Video(Location file) throws IOException {
    this.file = file;
    try (FileBytes bytes = new FileBytes(file)) {
      // The end of an MP4 holds the size of every frame.
      CRC32C checksum = new CRC32C();
      checksum.update(bytes.read(0, 1 << 20));
      checksum.update(bytes.read(Math.max(0, bytes.size() - (1 << 20)), 1 << 20));
      identity = ByteBuffer.allocate(16).putLong(bytes.size()).putLong(checksum.getValue()).flip();
    }
  }

  private record Still(Video video, int index) implements Payload {
    @Override
    public ByteBuffer read() throws IOException {
      return ByteBuffer.wrap(video.read(index));
    }

    @Override
    public void addTo(CRC32C checksum) {
      checksum.update(video.identity.duplicate());
      checksum.update(ByteBuffer.allocate(4).putInt(0, index));
    }
  }

  /** It gives a PPM file. */
  public Payload frame(int index) {
    return new Still(this, index);
  }

  /** Makes a frame worth keeping when a decoder passes it. */
  public synchronized void expect(Payload payload) {
    if (payload instanceof Still still && still.index < 1 << 24) {
      wanted.set(still.index);
    }
  }

  private synchronized byte[] read(int index) throws IOException {
    byte[] kept = passed.remove(index);
    if (kept != null) {
      return kept;
    }
    Ffmpeg decoder = decoderFor(index);
    while (decoder.next() < index) {
      int skipped = decoder.next();
      byte[] frame = decoder.read();
      if (wanted.get(skipped) && passed.put(skipped, frame) == null && passed.size() > MOST_KEPT) {
        passed.remove(passed.keySet().iterator().next());
      }
    }
    return decoder.read();
  }

  /** The list's first has been idle the longest. */
  private Ffmpeg decoderFor(int index) throws IOException {
    boolean full = decoders.size() == MOST_DECODERS;
    Ffmpeg chosen =
        decoders.stream()
            .filter(decoder -> decoder.next() <= index)
            .max(Comparator.comparingInt(Ffmpeg::next))
            .filter(
                decoder ->
                    full
                        || wanted
                                .get(
                                    decoder.next(),
                                    Math.min(index, wanted.length() + decoder.next()))
                                .cardinality()
                            < NEAR)
            .orElse(null);
    if (chosen == null) {
      if (full) {
        decoders.remove(0).close();
      }
      chosen = new Ffmpeg(file, path(), index);
    }
    decoders.remove(chosen);
    decoders.add(chosen);
    return chosen;
  }

  private Path path() throws IOException {
    Optional<Path> local = file.files().localPath().of(file.name());
    if (local.isPresent()) {
      return local.get();
    }
    if (copy == null) {
      copy = Files.createTempFile("depthmend-", ".mp4");
      try (InputStream from = Channels.newInputStream(file.channel());
          OutputStream to = Files.newOutputStream(copy)) {
        from.transferTo(to);
      }
    }
    return copy;
  }

  @Override
  public synchronized void close() throws IOException {
    decoders.forEach(Ffmpeg::close);
    decoders.clear();
    passed.clear();
    if (copy != null) {
      Files.deleteIfExists(copy);
      copy = null;
    }
  }
}
