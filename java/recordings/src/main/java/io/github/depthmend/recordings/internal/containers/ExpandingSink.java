package io.github.depthmend.recordings.internal.containers;

import io.github.depthmend.recordings.internal.bytes.Bytes;
import io.github.depthmend.recordings.internal.bytes.LazyBytes;
import io.github.depthmend.recordings.internal.bytes.Malformed;
import io.github.depthmend.recordings.internal.bytes.Payload;
import io.github.depthmend.recordings.internal.bytes.Zstd;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * Expands the messages that ROS 2 or RealSense has compressed one by one. CDR never starts as they
 * do.
 */
public record ExpandingSink(MessageSink sink) implements MessageSink {
  @Override
  public void accept(Channel channel, long logged, long published, Bytes bytes, long at, int length)
      throws IOException {
    if (!channel.encoding().equals("cdr")
        || !sink.reads(channel)
        || !Zstd.starts(bytes.read(at, Math.min(4, length)))) {
      sink.accept(channel, logged, published, bytes, at, length);
      return;
    }
    Payload stored = bytes.later(at, length);
    ByteBuffer content;
    try {
      content = Zstd.expand(bytes.read(at, length));
    } catch (Malformed e) {
      sink.lose(channel, e);
      return;
    }
    sink.accept(
        channel,
        logged,
        published,
        new LazyBytes(() -> Zstd.expand(stored.read()), content),
        0,
        content.limit());
  }

  @Override
  public void declare(Channel channel) {
    sink.declare(channel);
  }
}
