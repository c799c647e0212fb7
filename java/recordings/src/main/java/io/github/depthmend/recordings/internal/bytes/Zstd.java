package io.github.depthmend.recordings.internal.bytes;

import io.airlift.compress.zstd.ZstdInputStream;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;

/** Single messages and whole files in Zstandard. */
public final class Zstd {
  private static final int MAGIC = 0xFD2FB528;

  private Zstd() {}

  public static boolean starts(ByteBuffer start) {
    return start.limit() >= 4
        && start.duplicate().order(ByteOrder.LITTLE_ENDIAN).getInt(0) == MAGIC;
  }

  public static ByteBuffer expand(ByteBuffer stored) throws Malformed {
    byte[] content;
    try (InputStream stream =
        new ZstdInputStream(new ByteArrayInputStream(Cursor.toArray(stored)))) {
      content = stream.readNBytes(Bytes.MOST_AT_ONCE / 2 + 1);
    } catch (IOException | RuntimeException e) {
      throw new Malformed("it is no valid Zstandard");
    }
    if (content.length > Bytes.MOST_AT_ONCE / 2) {
      throw new Malformed("it expands past the limit of " + (Bytes.MOST_AT_ONCE >> 21) + " MiB");
    }
    return ByteBuffer.wrap(content).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Writes all that comes before a cut or damage, which the reader of the copy then notes. */
  public static void expand(Location file, OutputStream to) throws IOException {
    try (InputStream stream =
        new ZstdInputStream(
            new BufferedInputStream(Channels.newInputStream(file.channel()), 1 << 16))) {
      byte[] block = new byte[1 << 16];
      for (int count = readSound(stream, block); count > 0; count = readSound(stream, block)) {
        to.write(block, 0, count);
      }
    }
  }

  private static int readSound(InputStream stream, byte[] block) {
    try {
      return stream.read(block);
    } catch (IOException | RuntimeException damaged) {
      return -1;
    }
  }
}
