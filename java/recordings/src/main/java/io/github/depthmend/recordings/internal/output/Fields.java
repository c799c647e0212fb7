package io.github.depthmend.recordings.internal.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.TreeMap;

/** A growing row of little-endian fields, as both MCAP and CDR have them. */
final class Fields {
  private ByteBuffer bytes = ByteBuffer.allocate(128).order(ByteOrder.LITTLE_ENDIAN);

  /** The next so many bytes, for the caller to fill. */
  ByteBuffer reserve(int count) {
    if (bytes.remaining() < count) {
      int needed = Math.addExact(size(), count);
      int capacity = Math.max(needed + 256, (int) (1.5 * bytes.capacity()));
      bytes = ByteBuffer.allocate(capacity).order(ByteOrder.LITTLE_ENDIAN).put(bytes.flip());
    }
    int start = size();
    return bytes.position(start + count).slice(start, count).order(ByteOrder.LITTLE_ENDIAN);
  }

  Fields int8(int value) {
    reserve(1).put((byte) value);
    return this;
  }

  Fields int16(int value) {
    reserve(2).putShort((short) value);
    return this;
  }

  Fields int32(long value) {
    reserve(4).putInt((int) value);
    return this;
  }

  Fields int64(long value) {
    reserve(8).putLong(value);
    return this;
  }

  Fields raw(ByteBuffer content) {
    reserve(content.remaining()).put(content.duplicate());
    return this;
  }

  /** After its length. */
  Fields sized(ByteBuffer content) {
    return int32(content.remaining()).raw(content);
  }

  Fields text(String text) {
    return sized(ByteBuffer.wrap(text.getBytes(UTF_8)));
  }

  Fields texts(Map<String, String> pairs) {
    Fields entries = new Fields();
    new TreeMap<>(pairs).forEach((key, value) -> entries.text(key).text(value));
    return sized(entries.content());
  }

  /** One of MCAP's records. */
  Fields record(int kind, Fields content) {
    return int8(kind).int64(content.size()).raw(content.content());
  }

  int size() {
    return bytes.position();
  }

  /** What has been written so far, in an array from its start. */
  ByteBuffer content() {
    return bytes.slice(0, size());
  }
}
