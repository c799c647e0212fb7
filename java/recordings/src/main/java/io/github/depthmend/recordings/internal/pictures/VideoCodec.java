package io.github.depthmend.recordings.internal.pictures;

import io.github.depthmend.recordings.internal.bytes.Cursor;
import io.github.depthmend.recordings.internal.bytes.Malformed;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Locale;
import java.util.Optional;

/** The two kinds of video whose packets are decoded, and what their units say of themselves. */
public enum VideoCodec {
  H264,
  HEVC;

  private static final byte[] START_CODE = {0, 0, 0, 1};

  /**
   * What a packet holds.
   *
   * @param settings its parameter sets, with their start codes; often none
   * @param key whether decoding can start here, with no frame lost
   */
  record Summary(ByteBuffer settings, boolean picture, boolean key) {}

  /** By a recorder's name for it, or for its encoder. */
  public static Optional<VideoCodec> named(String format) {
    String name = format.toLowerCase(Locale.ROOT);
    return name.matches("(?s).*([hx]\\.?264|avc).*")
        ? Optional.of(H264)
        : name.matches("(?s).*([hx]\\.?265|hevc).*") ? Optional.of(HEVC) : Optional.empty();
  }

  /** Of a packet with start codes. It looks no further than the first slice. */
  Summary summarise(ByteBuffer packet) {
    ByteArrayOutputStream settings = new ByteArrayOutputStream();
    for (int at = nextUnit(packet, 0); at < packet.limit(); at = nextUnit(packet, at)) {
      int type = this == H264 ? packet.get(at) & 31 : packet.get(at) >> 1 & 63;
      if (this == H264 ? type >= 1 && type <= 5 : type < 32) {
        return new Summary(
            ByteBuffer.wrap(settings.toByteArray()),
            true,
            this == H264 ? type == 5 : type == 19 || type == 20);
      } else if (this == H264 ? type == 7 || type == 8 : type <= 34) {
        int end = Math.min(packet.limit(), nextUnit(packet, at) - 3);
        while (end > at && packet.get(end - 1) == 0) {
          end--;
        }
        addUnit(packet.slice(at, Math.max(0, end - at)), settings);
      }
    }
    return new Summary(ByteBuffer.wrap(settings.toByteArray()), false, false);
  }

  /** The place after the next start code, or 3 past the end. */
  private static int nextUnit(ByteBuffer packet, int from) {
    for (int at = from; at + 3 <= packet.limit(); at++) {
      if (packet.get(at + 2) == 1 && packet.getShort(at) == 0) {
        return at + 3;
      }
    }
    return packet.limit() + 3;
  }

  private static void addUnit(ByteBuffer unit, ByteArrayOutputStream to) {
    to.writeBytes(START_CODE);
    to.writeBytes(Cursor.toArray(unit));
  }

  /**
   * How many bytes give each unit's length, by the record that Matroska and MP4 keep of a track.
   */
  public int lengthBytes(ByteBuffer record) throws Malformed {
    Cursor in = new Cursor(record);
    in.skip(this == H264 ? 4 : 21);
    return (in.byte8() & 3) + 1;
  }

  /** The parameter sets of such a record, as a packet. */
  public ByteBuffer settingsOf(ByteBuffer record) throws Malformed {
    Cursor in = new Cursor(record.duplicate().order(ByteOrder.BIG_ENDIAN));
    ByteArrayOutputStream packet = new ByteArrayOutputStream();
    in.skip(this == H264 ? 5 : 22);
    for (int lists = this == H264 ? 2 : in.byte8(); lists > 0; lists--) {
      in.skip(this == H264 ? 0 : 1);
      for (int count = this == H264 ? in.byte8() & 31 : in.unsigned16(); count > 0; count--) {
        addUnit(in.take(in.unsigned16()), packet);
      }
    }
    return ByteBuffer.wrap(packet.toByteArray());
  }

  /** A packet whose units each come after their length, with start codes instead. */
  public static ByteBuffer withStartCodes(ByteBuffer stored, int lengthBytes) throws Malformed {
    ByteArrayOutputStream packet = new ByteArrayOutputStream();
    for (Cursor in = new Cursor(stored); in.remaining() > 0; ) {
      long length = 0;
      for (int i = 0; i < lengthBytes; i++) {
        length = length << 8 | in.byte8();
      }
      addUnit(in.take(length), packet);
    }
    return ByteBuffer.wrap(packet.toByteArray());
  }
}
