package io.github.depthmend.recordings.internal.messages;

import io.github.depthmend.recordings.internal.bytes.Cursor;
import io.github.depthmend.recordings.internal.bytes.Malformed;
import java.nio.ByteBuffer;

/** One packet of a compressed video, in any of the messages that carry one. */
public record VideoPacket(RosMessages.Header header, String format, ByteBuffer data) {
  /** {@code type} is without its package. */
  public static VideoPacket read(String type, RosMessages message) throws Malformed {
    Cursor in = message.rest();
    if (type.equals("CompressedVideo")) {
      RosMessages.Header header = message.timeAndFrame();
      ByteBuffer data = in.take(in.unsigned32());
      return new VideoPacket(header, in.text(), data);
    }
    RosMessages.Header header = message.header();
    if (type.equals("CompressedImage")) {
      return new VideoPacket(header, in.text(), in.take(in.unsigned32()));
    }
    // ffmpeg_image_transport's has a size before its encoding, and a count, flags and a byte order
    // after it.
    in.unsigned32();
    in.unsigned32();
    String format = in.text();
    in.signed64();
    in.skip(2);
    return new VideoPacket(header, format, in.take(in.unsigned32()));
  }
}
