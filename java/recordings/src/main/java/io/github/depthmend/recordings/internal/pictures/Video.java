package io.github.depthmend.recordings.internal.pictures;

import io.github.depthmend.recordings.internal.bytes.Malformed;
import io.github.depthmend.recordings.internal.bytes.Payload;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32C;

/**
 * The frames of a video, in any order. Its decoders only go forwards, so there is one for each
 * place that is being read, and a few frames are kept for threads that come late.
 */
public abstract class Video implements Closeable {
  private static final int MOST_DECODERS =
      Math.max(2, Math.min(8, Runtime.getRuntime().availableProcessors()));
  private static final int MOST_KEPT = 8;

  /** A reader that is further ahead gets a decoder of its own. */
  static final int NEAR = 32;

  private final List<Ffmpeg> decoders = new ArrayList<>();
  private final Map<Integer, ByteBuffer> passed = new LinkedHashMap<>();
  private final BitSet wanted = new BitSet();

  /** A decoder that will come to this frame. */
  abstract Ffmpeg decoderTo(int index) throws IOException;

  /**
   * Whether a decoder that is at the first frame should go on to the second, which is no earlier.
   */
  abstract boolean leadsTo(int from, int index);

  /** Adds what tells this frame from others, without decoding it. */
  abstract void identify(int index, CRC32C checksum) throws IOException;

  private record Still(Video video, int index) implements Payload {
    @Override
    public ByteBuffer read() throws IOException {
      return video.read(index);
    }

    @Override
    public void addTo(CRC32C checksum) throws IOException {
      video.identify(index, checksum);
      checksum.update(ByteBuffer.allocate(4).putInt(0, index));
    }
  }

  /** It gives a PPM file. */
  public final Payload frame(int index) {
    return new Still(this, index);
  }

  public static boolean isFrame(Payload payload) {
    return payload instanceof Still;
  }

  /** Makes a video's frame worth keeping when a decoder passes it. */
  public static void expect(Payload payload) {
    if (payload instanceof Still still && still.index < 1 << 24) {
      synchronized (still.video) {
        still.video.wanted.set(still.index);
      }
    }
  }

  private synchronized ByteBuffer read(int index) throws IOException {
    ByteBuffer kept = passed.remove(index);
    if (kept != null) {
      return kept;
    }
    Ffmpeg decoder = decoderFor(index);
    while (decoder.next() <= index) {
      Ffmpeg.Numbered frame = decoder.read().orElse(null);
      if (frame == null) {
        break;
      } else if (frame.index() == index) {
        return frame.file();
      } else if (frame.index() >= 0
          && wanted.get(frame.index())
          && passed.put(frame.index(), frame.file()) == null
          && passed.size() > MOST_KEPT) {
        passed.remove(passed.keySet().iterator().next());
      }
    }
    throw new Malformed("FFmpeg finds no such frame in the video");
  }

  /** The list's first has been idle the longest. */
  private Ffmpeg decoderFor(int index) throws IOException {
    boolean full = decoders.size() == MOST_DECODERS;
    Ffmpeg chosen =
        decoders.stream()
            .filter(decoder -> decoder.next() <= index && leadsTo(decoder.next(), index))
            .max(Comparator.comparingInt(Ffmpeg::next))
            .filter(
                decoder ->
                    full
                        || wanted
                                .get(
                                    decoder.next(),
                                    Math.min(index, wanted.length() + decoder.next()))
                                .cardinality()
                            < NEAR)
            .orElse(null);
    if (chosen == null) {
      if (full) {
        decoders.remove(0).close();
      }
      chosen = decoderTo(index);
    }
    decoders.remove(chosen);
    decoders.add(chosen);
    return chosen;
  }

  @Override
  public final synchronized void close() {
    decoders.forEach(Ffmpeg::close);
    decoders.clear();
    passed.clear();
  }
}
