package io.github.depthmend.recordings.internal.bytes;

import io.airlift.compress.zstd.ZstdInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorInputStream;

/** Expands compressed chunks, and keeps the last few for the frames that share them. */
public final class Chunks {
  private static final long MOST_KEPT = Math.min(48 << 20, Bytes.MOST_AT_ONCE / 2);
  private static final int BLOCK = 1 << 16;

  /** {@code whole} is false for what a cut has left of one, whose size is then only a limit. */
  private record Chunk(Payload stored, String compression, int size, boolean whole) {}

  private final Map<Chunk, ByteBuffer> recent = new LinkedHashMap<>(16, 0.75f, true);
  private long kept;

  /** The content of a chunk of {@code size} bytes. */
  public Bytes open(Payload stored, String compression, long size) throws IOException {
    return bytesOf(new Chunk(stored, compression, Bytes.withinLimit(size), true));
  }

  /** As much as can be had of a chunk that has no end. */
  public Bytes salvage(Bytes file, long start, String compression) throws IOException {
    int length = (int) Math.min(file.size() - start, Bytes.MOST_AT_ONCE / 2);
    return bytesOf(
        new Chunk(file.later(start, length), compression, Bytes.MOST_AT_ONCE / 2, false));
  }

  private Bytes bytesOf(Chunk chunk) throws IOException {
    ByteBuffer content = expand(chunk);
    return new Bytes() {
      @Override
      public long size() {
        return content.limit();
      }

      @Override
      public ByteBuffer read(long at, int count) {
        return part(content, at, count);
      }

      @Override
      public Payload later(long at, int count) {
        return partOf(chunk, at, count);
      }
    };
  }

  private Payload partOf(Chunk chunk, long at, int count) {
    return () -> part(contentOf(chunk), at, count);
  }

  static ByteBuffer part(ByteBuffer content, long at, int count) {
    int start = (int) Math.min(at, content.limit());
    return content
        .slice(start, Math.min(count, content.limit() - start))
        .order(ByteOrder.LITTLE_ENDIAN);
  }

  private ByteBuffer contentOf(Chunk chunk) throws IOException {
    synchronized (recent) {
      ByteBuffer known = recent.get(chunk);
      if (known != null) {
        return known;
      }
    }
    ByteBuffer content = expand(chunk);
    synchronized (recent) {
      kept += recent.put(chunk, content) == null ? content.capacity() : 0;
      for (var oldest = recent.values().iterator();
          kept > MOST_KEPT && recent.size() > 1;
          oldest.remove()) {
        kept -= oldest.next().capacity();
      }
    }
    return content;
  }

  private static ByteBuffer expand(Chunk chunk) throws IOException {
    byte[] stored = Cursor.toArray(chunk.stored.read());
    Optional<ByteBuffer> usual =
        chunk.compression.equals("lz4") ? Lz4Frame.expand(stored, chunk.size) : Optional.empty();
    return usual.isPresent() ? usual.get() : expandAny(chunk, stored);
  }

  /** The array grows with what really comes out, whatever size is claimed. */
  private static ByteBuffer expandAny(Chunk chunk, byte[] stored) throws IOException {
    byte[] content = new byte[(int) Math.min(chunk.size, 4L * stored.length + BLOCK)];
    int filled = 0;
    try (InputStream stream = expander(chunk.compression, new ByteArrayInputStream(stored))) {
      for (int read = 0; read >= 0 && filled < chunk.size; filled += Math.max(0, read)) {
        if (filled == content.length) {
          content = Arrays.copyOf(content, (int) Math.min(chunk.size, 2L * filled));
        }
        read =
            stream.read(
                content, filled, Math.min(chunk.whole ? BLOCK : 64, content.length - filled));
      }
      // Reading to the end makes the library compare its checksum.
      if (chunk.whole && (filled < chunk.size || stream.read() >= 0)) {
        throw new Malformed("a chunk has not the size that it claims");
      }
    } catch (IOException | RuntimeException e) {
      if (chunk.whole) {
        throw e instanceof Malformed known
            ? known
            : new Malformed("a chunk is no valid " + chunk.compression);
      }
    }
    return ByteBuffer.wrap(content, 0, filled);
  }

  private static InputStream expander(String compression, InputStream stored) throws IOException {
    return switch (compression) {
      case "lz4" -> new FramedLZ4CompressorInputStream(stored, true);
      case "bz2" -> new BZip2CompressorInputStream(stored, true);
      case "zstd" -> new ZstdInputStream(stored);
      default ->
          throw new Malformed(
              "a chunk has the unknown compression \"%.20s\"".formatted(compression));
    };
  }
}
