package io.github.depthmend.recordings.internal.bytes;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;

/** A file, or the content of one of its chunks. */
public interface Bytes {
  /** The limit of a chunk or a message, so that a false size cannot exhaust the heap. */
  int MOST_AT_ONCE = (int) Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 4);

  long size();

  /** As many of these bytes as there are, little-endian. They must not be changed. */
  ByteBuffer read(long at, int count) throws IOException;

  /** The same bytes for later, without holding them. */
  Payload later(long at, int count);

  /** Throws unless they are all there. */
  default Cursor cursor(long at, long count) throws IOException {
    return new Cursor(read(at, require(at, count)));
  }

  default int require(long at, long count) throws Malformed {
    if (count < 0 || count > size() - at) {
      throw Malformed.cut();
    }
    return withinLimit(count);
  }

  static int withinLimit(long count) throws Malformed {
    if (count < 0 || count > MOST_AT_ONCE) {
      throw new Malformed(
          "a part claims %s bytes, past the limit of %s MiB"
              .formatted(Long.toUnsignedString(count), MOST_AT_ONCE >> 20));
    }
    return (int) count;
  }

  default void requireChecksum(long at, long count, long expected) throws IOException {
    CRC32 checksum = new CRC32();
    for (long done = 0; done < count; done += 1 << 18) {
      checksum.update(read(at + done, (int) Math.min(1 << 18, count - done)));
    }
    if (checksum.getValue() != expected) {
      throw new Malformed("a chunk does not match its checksum");
    }
  }
}
