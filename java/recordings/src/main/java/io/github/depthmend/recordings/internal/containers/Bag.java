package io.github.depthmend.recordings.internal.containers;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.depthmend.recordings.internal.bytes.Bytes;
import io.github.depthmend.recordings.internal.bytes.Cursor;
import io.github.depthmend.recordings.internal.bytes.FileBytes;
import io.github.depthmend.recordings.internal.bytes.Malformed;
import io.github.depthmend.recordings.internal.bytes.Payload;
import io.github.depthmend.recordings.internal.contents.Contents;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.LongStream;

/** ROS 1's bag, format 2.0, which the RealSense Viewer writes too. */
public final class Bag extends Walk {
  private static final String MAGIC = "#ROSBAG V2.0\n";
  private static final int MESSAGE = 2;
  private static final int BAG_HEADER = 3;
  private static final int INDEX = 4;
  private static final int CHUNK = 5;
  private static final int CHUNK_INFO = 6;
  private static final int CONNECTION = 7;

  /** A record's header, and the place of its data. */
  private record Header(Map<String, ByteBuffer> fields, long data, long length) {
    static Header at(Bytes bytes, long at) throws IOException {
      long size = bytes.cursor(at, 4).unsigned32();
      if (size > 1 << 16) {
        throw new Malformed("a record has no valid header");
      }
      Cursor in = bytes.cursor(at + 4, size + 4);
      return new Header(fieldsOf(new Cursor(in.take(size))), at + 8 + size, in.unsigned32());
    }

    Cursor field(String name) throws Malformed {
      ByteBuffer value = fields.get(name);
      if (value == null) {
        throw new Malformed("a record lacks its " + name);
      }
      return new Cursor(value);
    }

    String text(String name) throws Malformed {
      Cursor value = field(name);
      return Cursor.text(value.take(value.remaining()));
    }

    long time(String name) throws Malformed {
      Cursor value = field(name);
      return value.unsigned32() * 1_000_000_000L + value.unsigned32();
    }

    int kind() throws Malformed {
      return field("op").byte8();
    }
  }

  private final MessageSink sink;
  private final Map<Long, Channel> connections = new HashMap<>();

  private Bag(FileBytes file, Contents contents, MessageSink sink) {
    super(file, contents);
    this.sink = sink;
  }

  public static boolean starts(ByteBuffer start) {
    return Cursor.text(start.duplicate()).startsWith(MAGIC);
  }

  public static void read(FileBytes file, Contents contents, MessageSink sink) throws IOException {
    Bag walk = new Bag(file, contents, sink);
    long index = walk.readIndex();
    boolean indexed = index > 0 && index <= file.size();
    if (walk.run(MAGIC.length(), indexed ? index : file.size()) && !indexed) {
      if (index == 0) {
        walk.noteNoIndex();
      } else {
        walk.noteCut();
      }
    }
  }

  /**
   * A connection is described in the first chunk that uses it, which may be damaged, and again in
   * the index. Returns where that is, or 0.
   */
  private long readIndex() throws IOException {
    long index = 0;
    try {
      Header header = Header.at(file, MAGIC.length());
      if (header.fields.containsKey("encryptor")
          && !header.text("encryptor").matches("|.*NoEncryptor")) {
        throw file.location().refusal("is encrypted: run rosbag decrypt on it");
      }
      long start = header.field("index_pos").signed64();
      if (start >= file.size()) {
        return start;
      }
      for (long at = start;
          at > 0 && at < file.size() && Header.at(file, at).kind() == CONNECTION; ) {
        at = readRecord(file, Header.at(file, at));
        index = start;
      }
    } catch (Malformed e) {
      // The chunks are enough.
    }
    return index;
  }

  /** When its first message was logged, the latched ones aside, which a split bag may repeat. */
  public static OptionalLong startOf(FileBytes file) throws IOException {
    LongStream.Builder times = LongStream.builder();
    try (Contents unused = new Contents(file.location(), share -> {})) {
      Bag walk =
          new Bag(
              file,
              unused,
              (channel, logged, published, bytes, at, length) -> {
                if (!channel.metadata().getOrDefault("latching", "").equals("1")
                    && !channel.topic().endsWith("static")) {
                  times.add(logged);
                }
              });
      long at = MAGIC.length();
      for (int chunks = 0; chunks < 2 && at < file.size(); at = walk.step(at)) {
        chunks += Header.at(file, at).kind() == CHUNK ? 1 : 0;
      }
    } catch (Malformed e) {
      // What came before has to do.
    }
    return times.build().min();
  }

  /** When its last message was logged, if it has an index. */
  public static OptionalLong endOf(FileBytes file) throws IOException {
    LongStream.Builder ends = LongStream.builder();
    try {
      long at = Header.at(file, MAGIC.length()).field("index_pos").signed64();
      while (at > 0 && at < file.size()) {
        Header header = Header.at(file, at);
        if (header.kind() == CHUNK_INFO) {
          ends.add(header.time("end_time"));
        } else if (header.kind() != CONNECTION) {
          break;
        }
        at = header.data + header.length;
      }
    } catch (Malformed e) {
      // What came before has to do.
    }
    return ends.build().max();
  }

  private static Map<String, ByteBuffer> fieldsOf(Cursor in) throws Malformed {
    Map<String, ByteBuffer> fields = new HashMap<>();
    while (in.remaining() > 0) {
      long size = in.unsigned32();
      if (size > in.remaining() || fields.size() > 64) {
        throw new Malformed("a record has no valid header");
      }
      Cursor field = new Cursor(in.take(size));
      StringBuilder name = new StringBuilder();
      for (int letter = field.byte8(); letter != '='; letter = field.byte8()) {
        name.append((char) letter);
      }
      fields.put(name.toString(), field.take(field.remaining()));
    }
    return fields;
  }

  @Override
  public long step(long at) throws IOException {
    Header header = Header.at(file, at);
    if (header.kind() != CHUNK) {
      return readRecord(file, header);
    }
    String compression = header.text("compression");
    long size = header.field("size").unsigned32();
    long end = header.data + header.length;
    // A recorder fills in the sizes when it closes the chunk.
    if (header.length == 0 || end > file.size()) {
      throw Malformed.cut();
    } else if (compression.equals("none")) {
      readRecords(file, header.data, end);
    } else {
      Payload stored = file.later(header.data, file.require(header.data, header.length));
      readRecords(contents.chunks.open(stored, compression, size), 0, size);
    }
    return end;
  }

  private void readRecords(Bytes bytes, long start, long end) throws IOException {
    for (long at = start; at < end; ) {
      Header header = Header.at(bytes, at);
      if (header.data + header.length > end) {
        throw new Malformed("a record does not fit its chunk");
      }
      at = readRecord(bytes, header);
    }
  }

  private long readRecord(Bytes bytes, Header header) throws IOException {
    int length = bytes.require(header.data, header.length);
    switch (header.kind()) {
      case CONNECTION -> {
        Header described = new Header(fieldsOf(bytes.cursor(header.data, length)), 0, 0);
        Channel channel = channelOf(header.text("topic"), described);
        connections.putIfAbsent(header.field("conn").unsigned32(), channel);
        sink.declare(channel);
      }
      case MESSAGE -> {
        Channel topic = connections.get(header.field("conn").unsigned32());
        if (topic != null) {
          long logged = header.time("time");
          sink.accept(topic, logged, logged, bytes, header.data, length);
        }
      }
      case BAG_HEADER, INDEX, CHUNK_INFO -> {}
      default -> throw new Malformed("a record is unknown");
    }
    return header.data + length;
  }

  private static Channel channelOf(String topic, Header described) throws Malformed {
    ByteBuffer definition =
        described.fields.getOrDefault("message_definition", ByteBuffer.allocate(0));
    return new Channel(
        topic,
        described.text("type"),
        "ros1",
        definition.hasRemaining() ? "ros1msg" : "",
        Channel.detached(definition),
        described.fields.containsKey("latching")
            ? Map.of("latching", described.text("latching"))
            : Map.of());
  }

  /** A chunk's header has three short fields, in any order. */
  @Override
  public boolean resumesAt(ByteBuffer bytes, int index) {
    int size = bytes.getInt(index);
    return size >= 40
        && size <= 41
        && ISO_8859_1.decode(bytes.slice(index + 4, size)).toString().contains("compression=");
  }

  @Override
  public void salvage(long at) throws IOException {
    Header header = Header.at(file, at);
    if (header.kind() != CHUNK
        || (header.length > 0 && header.data + header.length <= file.size())) {
      return;
    }
    String compression = header.text("compression");
    if (compression.equals("none")) {
      readRecords(file, header.data, file.size());
    } else {
      Bytes content = contents.chunks.salvage(file, header.data, compression);
      readRecords(content, 0, content.size());
    }
  }
}
