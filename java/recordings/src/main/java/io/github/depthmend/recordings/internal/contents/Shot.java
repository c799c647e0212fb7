package io.github.depthmend.recordings.internal.contents;

import io.github.depthmend.recordings.internal.bytes.Payload;
import org.jspecify.annotations.Nullable;

/**
 * One image or scan.
 *
 * @param place rises along its track. A depth map and its confidence have the same
 * @param time when it was taken, in nanoseconds
 * @param logged when the recorder got it
 * @param file its own, if it has one
 */
public record Shot(
    long place, long time, long logged, Form form, Payload payload, @Nullable String file) {
  /**
   * What it says of itself without being decoded.
   *
   * @param width 0 if it says nothing of its size
   * @param axes ROS's frame_id, or empty
   * @param unit in metres, or 0
   */
  public record Form(int width, int height, String axes, double unit) {
    public static final Form UNKNOWN = new Form(0, 0, "", 0);
  }

  Shot laterBy(long nanos) {
    return new Shot(place, time + nanos, logged + nanos, form, payload, file);
  }

  Shot with(long newPlace, Payload newPayload) {
    return new Shot(newPlace, time, logged, form, newPayload, file);
  }
}
