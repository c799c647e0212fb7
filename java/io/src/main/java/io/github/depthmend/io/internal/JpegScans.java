package io.github.depthmend.io.internal;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;

/** Walks the scans of a JPEG, to tell a file that lacks only its end marker from a shorter one. */
final class JpegScans {
  private static final int START_OF_SCAN = 0xda;
  private static final int END_OF_IMAGE = 0xd9;

  private JpegScans() {}

  /**
   * Whether there is no end marker, though each coefficient's last scan has begun. Where that scan
   * is cut short, the decoder says so itself.
   *
   * @param scans the file from its first scan on
   */
  static boolean lackOnlyTheEnd(ByteBuffer scans, int components) {
    int end = scans.limit();
    if (scans.getChar(end - 2) == (0xff00 | END_OF_IMAGE)) {
      return false;
    }
    // For each component, one bit for each coefficient that is complete.
    Map<Byte, Long> complete = new HashMap<>();
    for (int at = 0; at + 1 < end; at++) {
      int marker = scans.get(at) == (byte) 0xff ? Byte.toUnsignedInt(scans.get(at + 1)) : 0;
      if (marker == END_OF_IMAGE) {
        return false;
      }
      boolean hasLength = marker >= 0xc0 && marker < 0xff && (marker & 0xf8) != 0xd0;
      if (hasLength && at + 4 < end) {
        int next = at + 2 + scans.getChar(at + 2);
        if (marker == START_OF_SCAN && next <= end && next == at + 8 + 2 * scans.get(at + 4)) {
          long band = -1L << scans.get(next - 3) & -1L >>> (63 - scans.get(next - 2));
          for (int id = at + 5; id < next - 3 && (scans.get(next - 1) & 15) == 0; id += 2) {
            complete.merge(scans.get(id), band, (a, b) -> a | b);
          }
        }
        at = next - 1;
      }
    }
    return complete.size() == components && complete.values().stream().allMatch(bits -> bits == -1);
  }
}
