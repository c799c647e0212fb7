package io.github.depthmend.recordings.internal.bytes;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.SeekableByteChannel;

/** An open file, for one thread. */
public final class FileBytes implements Bytes, Closeable {
  /** Headers are read ahead, but no further than would soon be skipped. */
  private static final int BUFFER = 1 << 13;

  /** The JDK passes each read through native memory of its size, and keeps that. */
  private static final int BLOCK = 1 << 20;

  private final Location location;
  private final SeekableByteChannel channel;
  private final long size;
  private ByteBuffer buffered = ByteBuffer.allocate(0);
  private long bufferedAt;

  public FileBytes(Location location) throws IOException {
    this.location = location;
    this.channel = location.channel();
    try {
      this.size = channel.size();
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }

  public Location location() {
    return location;
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public ByteBuffer read(long at, int count) throws IOException {
    int wanted = (int) Math.max(0, Math.min(count, size - at));
    if (at < bufferedAt || at + wanted > bufferedAt + buffered.limit()) {
      byte[] content = new byte[(int) Math.max(wanted, Math.min(BUFFER, size - at))];
      for (int done = 0; done < content.length; ) {
        channel.position(at + done);
        int read =
            channel.read(ByteBuffer.wrap(content, done, Math.min(BLOCK, content.length - done)));
        if (read < 0) {
          throw location.refusal("became shorter while it was read: wait until it is complete");
        }
        done += read;
      }
      buffered = ByteBuffer.wrap(content);
      bufferedAt = at;
    }
    return buffered.slice((int) (at - bufferedAt), wanted).order(ByteOrder.LITTLE_ENDIAN);
  }

  @Override
  public Payload later(long at, int count) {
    Location file = location;
    return () -> file.read(at, count);
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
