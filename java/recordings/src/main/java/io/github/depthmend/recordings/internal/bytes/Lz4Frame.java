package io.github.depthmend.recordings.internal.bytes;

import io.airlift.compress.lz4.Lz4Decompressor;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;
import org.apache.commons.codec.digest.XXHash32;

/**
 * The usual LZ4 frame, of independent blocks, as RealSense and ROS write it. aircompressor expands
 * such blocks several times as fast as Commons Compress, but knows no frames.
 */
final class Lz4Frame {
  private static final int MAGIC = 0x184D2204;

  /** Version 1 with independent blocks; and two flags that may go with it. */
  private static final int USUAL = 0x60;

  private static final int HAS_SIZE = 0x08;
  private static final int HAS_CHECKSUM = 0x04;

  /** The claimed size is allocated at once, so it must be harmless. */
  private static final long LARGEST = Math.min(32 << 20, Bytes.MOST_AT_ONCE / 4);

  private Lz4Frame() {}

  /** Empty for any other frame, and for a damaged one. */
  static Optional<ByteBuffer> expand(byte[] stored, long size) {
    ByteBuffer in = ByteBuffer.wrap(stored).order(ByteOrder.LITTLE_ENDIAN);
    try {
      int flags = in.get(4);
      if (size > LARGEST || in.getInt() != MAGIC || (flags & ~(HAS_SIZE | HAS_CHECKSUM)) != USUAL) {
        return Optional.empty();
      }
      in.position((flags & HAS_SIZE) == 0 ? 7 : 15);
      ByteBuffer out = ByteBuffer.allocate((int) size);
      for (int header = in.getInt(); header != 0; header = in.getInt()) {
        int start = in.position();
        int length = header & Integer.MAX_VALUE;
        in.position(start + length);
        if (header < 0) {
          out.put(stored, start, length);
        } else {
          int count =
              new Lz4Decompressor()
                  .decompress(stored, start, length, out.array(), out.position(), out.remaining());
          out.position(out.position() + count);
        }
      }
      boolean sound = (flags & HAS_CHECKSUM) == 0 || in.getInt() == checksum(out.array());
      return sound && !in.hasRemaining() && !out.hasRemaining()
          ? Optional.of(out.flip())
          : Optional.empty();
    } catch (RuntimeException damaged) {
      return Optional.empty();
    }
  }

  private static int checksum(byte[] content) {
    XXHash32 hash = new XXHash32();
    hash.update(content, 0, content.length);
    return (int) hash.getValue();
  }
}
