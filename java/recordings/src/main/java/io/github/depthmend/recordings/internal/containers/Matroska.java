package io.github.depthmend.recordings.internal.containers;

import io.github.depthmend.io.InputFile;
import io.github.depthmend.recordings.internal.bytes.Cursor;
import io.github.depthmend.recordings.internal.bytes.FileBytes;
import io.github.depthmend.recordings.internal.bytes.Malformed;
import io.github.depthmend.recordings.internal.contents.Contents;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Matroska's video tracks, tags and attachments. */
public final class Matroska extends Walk {
  private static final int HEADER = 0x1A45DFA3;
  private static final int SEGMENT = 0x18538067;
  private static final int SEEK_HEAD = 0x114D9B74;
  private static final int INFO = 0x1549A966;
  private static final int TRACKS = 0x1654AE6B;
  private static final int ATTACHMENTS = 0x1941A469;
  private static final int CHAPTERS = 0x1043A770;
  private static final int TAGS = 0x1254C367;
  private static final int CUES = 0x1C53BB6B;
  private static final int CLUSTER = 0x1F43B675;
  private static final int VOID = 0xEC;
  private static final int CHECKSUM = 0xBF;
  private static final int TIME_SCALE = 0x2AD7B1;
  private static final int ATTACHED_FILE = 0x61A7;
  private static final int FILE_NAME = 0x466E;
  private static final int FILE_DATA = 0x465C;
  private static final int TAG = 0x7373;
  private static final int SIMPLE_TAG = 0x67C8;
  private static final int TAG_NAME = 0x45A3;
  private static final int TAG_TEXT = 0x4487;
  private static final int TIME = 0xE7;
  private static final int SIMPLE_BLOCK = 0xA3;
  private static final int BLOCK_GROUP = 0xA0;
  private static final int BLOCK = 0xA1;

  /** A cluster's position, the last one's size, and its silent tracks. */
  private static final Set<Integer> IDLE_IN_CLUSTER = Set.of(0xA7, 0xAB, 0x5854, VOID, CHECKSUM);

  /** What a file says beside its tracks. */
  public record Annex(Map<String, String> tags, List<InputFile> calibrations) {}

  private final Annex annex = new Annex(new HashMap<>(), new ArrayList<>());
  private final MatroskaTracks tracks;
  private long nanosPerTick = 1_000_000;
  private long segmentEnd;
  private boolean indexed;

  private Matroska(FileBytes file, Contents contents) {
    super(file, contents);
    this.tracks = new MatroskaTracks(file, contents);
  }

  public static boolean starts(ByteBuffer start) {
    return start.limit() >= 4 && Integer.reverseBytes(start.getInt(0)) == HEADER;
  }

  public static Annex read(FileBytes file, Contents contents) throws IOException {
    Matroska walk = new Matroska(file, contents);
    if (walk.run(0, file.size())) {
      if (walk.segmentEnd > file.size()) {
        walk.noteCut();
      } else if (!walk.indexed) {
        walk.noteNoIndex();
      }
    }
    walk.tracks.listOthers();
    return walk.annex;
  }

  @Override
  public long step(long at) throws IOException {
    Element element = Element.at(file, at);
    if (element.id() == SEGMENT) {
      segmentEnd = element.end();
      return element.content();
    } else if (element.id() == CLUSTER && element.size() <= 0) {
      return readCluster(element.content(), Long.MAX_VALUE);
    } else if (element.size() < 0 || element.end() > file.size()) {
      throw Malformed.cut();
    }
    switch (element.id()) {
      case CLUSTER -> {
        Element first = Element.at(file, element.content());
        if (first.id() == CHECKSUM && first.size() == 4) {
          long expected = file.cursor(first.content(), 4).unsigned32();
          file.requireChecksum(first.end(), element.end() - first.end(), expected);
        }
        readCluster(element.content(), element.end());
      }
      case INFO -> {
        Element scale = element.fields(file).get(TIME_SCALE);
        nanosPerTick = scale == null ? nanosPerTick : scale.number(file);
      }
      case TRACKS -> {
        for (Element entry : element.children(file)) {
          tracks.describe(entry);
        }
      }
      case ATTACHMENTS -> readAttachments(element);
      case CUES -> indexed = true;
      case TAGS -> readTags(element);
      case HEADER, SEEK_HEAD, CHAPTERS, VOID, CHECKSUM -> {}
      default -> throw new Malformed("an element is unknown");
    }
    return element.end();
  }

  private void readAttachments(Element attachments) throws IOException {
    for (Element attachment : attachments.children(file)) {
      Map<Integer, Element> fields =
          attachment.id() == ATTACHED_FILE ? attachment.fields(file) : Map.of();
      Element name = fields.get(FILE_NAME);
      Element data = fields.get(FILE_DATA);
      if (name != null && data != null && name.text(file).matches("(?is).*calib.*\\.json")) {
        annex.calibrations.add(
            InputFile.of(
                file.location().name() + "#" + name.text(file), Cursor.toArray(data.bytes(file))));
      }
    }
  }

  private void readTags(Element tags) throws IOException {
    for (Element tag : tags.children(file)) {
      for (Element simple : tag.id() == TAG ? tag.children(file) : List.<Element>of()) {
        Map<Integer, Element> fields = simple.id() == SIMPLE_TAG ? simple.fields(file) : Map.of();
        Element name = fields.get(TAG_NAME);
        Element text = fields.get(TAG_TEXT);
        if (name != null && text != null) {
          annex.tags.put(name.text(file), text.text(file));
        }
      }
    }
  }

  /** One of unknown size ends at the next element of its own rank. */
  private long readCluster(long start, long end) throws IOException {
    long time = 0;
    long at = start;
    while (at < Math.min(end, file.size())) {
      Element child = Element.at(file, at);
      if (child.id() >= 1 << 24 && end == Long.MAX_VALUE) {
        break;
      } else if (child.size() < 0 || child.end() > end) {
        throw new Malformed("an element does not fit its cluster");
      } else if (child.end() > file.size()) {
        throw Malformed.cut();
      }
      if (child.id() == TIME) {
        time = child.number(file);
      } else if (child.id() == SIMPLE_BLOCK || child.id() == BLOCK_GROUP) {
        readBlock(child.id() == SIMPLE_BLOCK ? child : child.fields(file).get(BLOCK), time);
      } else if (!IDLE_IN_CLUSTER.contains(child.id())) {
        throw new Malformed("an element is unknown");
      }
      at = child.end();
    }
    return at;
  }

  private void readBlock(@Nullable Element block, long clusterTime) throws IOException {
    if (block == null) {
      return;
    }
    Cursor in =
        new Cursor(
            file.read(block.content(), (int) Math.min(block.size(), 12))
                .order(ByteOrder.BIG_ENDIAN));
    long number = Element.marked(in);
    long time = (clusterTime + (short) in.unsigned16()) * nanosPerTick;
    boolean laced = (in.byte8() & 6) != 0;
    long start = block.content() + in.position();
    tracks.add(
        number - Long.highestOneBit(number),
        time,
        laced,
        start,
        file.require(start, block.end() - start));
  }

  @Override
  public boolean resumesAt(ByteBuffer bytes, int index) {
    if (Integer.reverseBytes(bytes.getInt(index)) != CLUSTER) {
      return false;
    }
    int sizeBytes = Integer.numberOfLeadingZeros(Byte.toUnsignedInt(bytes.get(index + 4))) - 23;
    int first = Byte.toUnsignedInt(bytes.get(index + 4 + sizeBytes));
    return first == TIME || first == CHECKSUM;
  }

  /** A cluster of unknown size has been read as far as it goes already. */
  @Override
  public void salvage(long at) throws IOException {
    Element element = Element.at(file, at);
    if (element.id() == CLUSTER && element.size() > 0 && element.end() > file.size()) {
      readCluster(element.content(), Long.MAX_VALUE);
    }
  }
}
