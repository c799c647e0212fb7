package io.github.depthmend.recordings.internal.pictures;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.depthmend.recordings.internal.bytes.Cursor;
import io.github.depthmend.recordings.internal.bytes.Location;
import io.github.depthmend.recordings.internal.bytes.Payload;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;

/**
 * A video whose packets lie among a recording's other data. {@code T} tells when each was taken.
 */
public final class PacketVideo<T> extends Video {
  /** {@code mode} counts the changes of the settings, with which the size may change. */
  private record Packet<T>(T moment, Payload payload, ByteBuffer settings, int mode) {}

  private final Location file;
  private final VideoCodec codec;
  private final List<Packet<T>> packets = new ArrayList<>();

  /**
   * The packets at which decoding can start. Each is also the first of those up to the next to be
   * shown.
   */
  private final BitSet keys = new BitSet();

  private ByteBuffer settings = ByteBuffer.allocate(0);
  private int mode;
  private int early;

  /** Each packet's place among the frames, as they are shown. */
  private int[] places = {};

  public PacketVideo(Location file, VideoCodec codec) {
    this.file = file;
    this.codec = codec;
  }

  /** Takes the next packet, with start codes, and the way to fetch it again. */
  public void add(T moment, ByteBuffer packet, Payload payload) {
    VideoCodec.Summary summary = codec.summarise(packet.slice());
    boolean described = summary.settings().hasRemaining();
    if (described
        && (summary.key() || packets.isEmpty() || !summary.picture())
        && !summary.settings().equals(settings)) {
      settings = summary.settings();
      mode++;
    }
    if (!summary.picture()) {
      return;
    }
    if (packets.isEmpty() && !(described || (summary.key() && settings.hasRemaining()))) {
      early++;
      return;
    }
    keys.set(packets.size(), summary.key() || packets.isEmpty());
    // Settings that come between two key frames count from the next.
    Packet<T> key = keys.get(packets.size()) ? null : packets.get(packets.size() - 1);
    packets.add(new Packet<>(moment, payload, settings, key == null ? mode : key.mode));
  }

  /** Takes settings that are stored apart from the packets. */
  public void describe(ByteBuffer parameterSets) {
    settings = parameterSets;
  }

  /** How many frames came before the first one that can be decoded. */
  public int early() {
    return early;
  }

  public boolean changesMode() {
    return !packets.isEmpty() && packets.get(0).mode != packets.get(packets.size() - 1).mode;
  }

  /** Ends the adding. Returns the moment of each frame, as they are shown. */
  public List<T> finish(ToLongFunction<T> time) {
    List<T> moments = new ArrayList<>();
    places = new int[packets.size()];
    for (int key = 0; key < packets.size(); key = moments.size()) {
      int next = keys.nextSetBit(key + 1);
      List<Integer> group = IntStream.range(key, next < 0 ? packets.size() : next).boxed().toList();
      List<Integer> sorted =
          group.stream()
              .sorted(Comparator.comparingLong(i -> time.applyAsLong(packets.get(i).moment)))
              .toList();
      // A clock that is set back moves frames further than an encoder does, or before the key
      // frame.
      boolean reordered =
          sorted.get(0) == key
              && IntStream.range(0, group.size())
                  .allMatch(i -> Math.abs(sorted.get(i) - group.get(i)) <= 16);
      for (int packet : reordered ? sorted : group) {
        places[packet] = moments.size();
        moments.add(packets.get(packet).moment);
      }
    }
    return moments;
  }

  @Override
  Ffmpeg decoderTo(int index) throws IOException {
    int key = keys.previousSetBit(index);
    boolean ordered = IntStream.range(0, places.length).allMatch(i -> places[i] == i);
    return Ffmpeg.ofPackets(
        file, codec.name().toLowerCase(Locale.ROOT), ivf -> write(key, ivf), key, ordered);
  }

  /** IVF is the plainest container that gives each packet a stamp. */
  private void write(int key, OutputStream ivf) throws IOException {
    ByteBuffer header = ByteBuffer.allocate(32).order(ByteOrder.LITTLE_ENDIAN);
    header.put("DKIF".getBytes(ISO_8859_1)).putShort((short) 0).putShort((short) 32);
    header.put(codec.name().getBytes(ISO_8859_1)).putInt(0).putInt(1).putInt(1);
    ivf.write(header.array());
    for (int i = key; i < packets.size() && packets.get(i).mode == packets.get(key).mode; i++) {
      byte[] before = i == key ? Cursor.toArray(packets.get(i).settings) : new byte[0];
      byte[] packet = Cursor.toArray(packets.get(i).payload.read());
      ivf.write(
          ByteBuffer.allocate(12)
              .order(ByteOrder.LITTLE_ENDIAN)
              .putInt(before.length + packet.length)
              .putLong(places[i])
              .array());
      ivf.write(before);
      ivf.write(packet);
    }
  }

  @Override
  boolean leadsTo(int from, int index) {
    // A decoder that has come to a change of mode has ended.
    return packets.get(Math.max(0, from - 1)).mode == packets.get(index).mode
        && keys.previousSetBit(index) - from < NEAR;
  }

  @Override
  void identify(int index, CRC32C checksum) throws IOException {
    packets.get(keys.previousSetBit(index)).payload.addTo(checksum);
    packets.get(index).payload.addTo(checksum);
  }
}
