package io.github.depthmend.recordings.internal.containers;

import io.github.depthmend.recordings.internal.bytes.Bytes;
import io.github.depthmend.recordings.internal.bytes.Malformed;
import java.io.IOException;

/** Takes a bag's messages, in the order in which they are stored. */
public interface MessageSink {
  /** The times are in nanoseconds. {@code bytes} holds the message, and is for this call alone. */
  void accept(Channel channel, long logged, long published, Bytes bytes, long at, int length)
      throws IOException;

  /** If not, it gets this channel's messages as they are stored, which may be compressed. */
  default boolean reads(Channel channel) {
    return true;
  }

  /** Is told of a message that cannot be expanded. */
  default void lose(Channel channel, Malformed cause) {}

  /** Is told of each channel, even one without a message, perhaps several times. */
  default void declare(Channel channel) {}
}
