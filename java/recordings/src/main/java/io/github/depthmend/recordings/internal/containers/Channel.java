package io.github.depthmend.recordings.internal.containers;

import io.github.depthmend.recordings.internal.bytes.Cursor;
import java.nio.ByteBuffer;
import java.util.Map;

/**
 * A topic, as its bag describes it.
 *
 * @param type of its messages, such as sensor_msgs/msg/Image
 * @param encoding of its messages, such as cdr or ros1
 * @param schemaEncoding such as ros2msg or ros1msg; empty if the bag holds no schema
 * @param metadata such as offered_qos_profiles
 */
public record Channel(
    String topic,
    String type,
    String encoding,
    String schemaEncoding,
    ByteBuffer schema,
    Map<String, String> metadata) {
  /** A copy that does not keep the whole chunk of its source in memory. */
  static ByteBuffer detached(ByteBuffer schema) {
    return ByteBuffer.wrap(Cursor.toArray(schema)).asReadOnlyBuffer();
  }
}
