package io.github.depthmend.recordings.internal.containers;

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
import java.util.TreeMap;

/** MCAP, major version 0, with messages of ROS 1 or ROS 2. */
public final class Mcap extends Walk {
  /** 0x89, MCAP0, CR and LF. */
  private static final long MAGIC = 0x0A0D305041434D89L;

  private static final int PREFIX = 9;
  private static final int FOOTER_BYTES = PREFIX + 20;
  private static final int MESSAGE_HEADER = 22;
  private static final int SCHEMA = 3;
  private static final int CHANNEL = 4;
  private static final int MESSAGE = 5;
  private static final int CHUNK = 6;
  private static final int LAST_KNOWN = 0x0F;

  private record Chunk(long size, long checksum, String compression, long start, long length) {
    static Chunk at(Bytes file, long at) throws IOException {
      Cursor in = new Cursor(file.read(at, PEEK));
      in.skip(PREFIX + 16);
      long size = in.signed64();
      long checksum = in.unsigned32();
      String compression = in.text();
      long length = in.signed64();
      return new Chunk(size, checksum, compression, at + in.position(), length);
    }
  }

  private record Schema(String type, String encoding, ByteBuffer text) {
    static final Schema NONE = new Schema("", "", ByteBuffer.allocate(0));
  }

  private final MessageSink sink;
  private final Map<Integer, Schema> schemas = new HashMap<>();
  private final Map<Integer, Channel> channels = new HashMap<>();
  private boolean chunked;

  private Mcap(FileBytes file, Contents contents, MessageSink sink) {
    super(file, contents);
    this.sink = sink;
  }

  public static boolean starts(ByteBuffer start) {
    return start.limit() >= 8 && start.getLong(0) == MAGIC;
  }

  public static void read(FileBytes file, Contents contents, MessageSink sink) throws IOException {
    Mcap walk = new Mcap(file, contents, sink);
    long footer = file.size() - 8 - FOOTER_BYTES;
    boolean closed = footer >= 8 && starts(file.read(file.size() - 8, 8));
    if (closed) {
      walk.readSummary(file.cursor(footer + PREFIX, 8).signed64(), footer);
    }
    if (walk.run(8, closed ? footer : file.size()) && !closed) {
      walk.noteCut();
    }
  }

  /** It repeats the channels, whose own chunks may be damaged. */
  private void readSummary(long start, long end) throws IOException {
    try {
      for (long at = start; at > 0 && at < end; ) {
        int kind = file.cursor(at, 1).byte8();
        if (kind == MESSAGE || kind == CHUNK) {
          return;
        }
        at = readRecord(file, at, end);
      }
    } catch (Malformed e) {
      // The data section is enough.
    }
  }

  @Override
  public long step(long at) throws IOException {
    Cursor prefix = file.cursor(at, PREFIX);
    if (prefix.byte8() != CHUNK) {
      return readRecord(file, at, file.size());
    }
    chunked = true;
    long length = prefix.signed64();
    if (length < 0 || length > file.size() - at - PREFIX) {
      throw Malformed.cut();
    }
    long end = at + PREFIX + length;
    Chunk chunk = Chunk.at(file, at);
    if (chunk.length < 0 || chunk.length > end - chunk.start) {
      throw new Malformed("a chunk does not fit its record");
    } else if (chunk.compression.isEmpty()) {
      readRecords(file, chunk.start, chunk.length, chunk.checksum);
    } else {
      Payload stored = file.later(chunk.start, file.require(chunk.start, chunk.length));
      readRecords(
          contents.chunks.open(stored, chunk.compression, chunk.size),
          0,
          chunk.size,
          chunk.checksum);
    }
    return end;
  }

  /** A checksum of 0 is none. */
  private void readRecords(Bytes bytes, long start, long length, long checksum) throws IOException {
    if (checksum != 0) {
      bytes.requireChecksum(start, length, checksum);
    }
    for (long at = start; at < start + length; ) {
      at = readRecord(bytes, at, start + length);
    }
  }

  private long readRecord(Bytes bytes, long at, long end) throws IOException {
    Cursor prefix = bytes.cursor(at, PREFIX);
    int kind = prefix.byte8();
    long length = prefix.signed64();
    long content = at + PREFIX;
    if (kind == 0) {
      throw new Malformed("a record is unknown");
    } else if (length < 0 || length > end - content) {
      throw kind > LAST_KNOWN || end < bytes.size()
          ? new Malformed("a record has no valid size")
          : Malformed.cut();
    }
    if (kind == SCHEMA) {
      Cursor in = bytes.cursor(content, length);
      schemas.putIfAbsent(
          in.unsigned16(),
          new Schema(in.text(), in.text(), Channel.detached(in.take(in.unsigned32()))));
    } else if (kind == CHANNEL) {
      readChannel(bytes.cursor(content, length));
    } else if (kind == MESSAGE) {
      Cursor in = bytes.cursor(content, Math.min(length, MESSAGE_HEADER));
      Channel topic = channels.get(in.unsigned16());
      in.skip(4);
      long logged = in.signed64();
      long published = in.signed64();
      if (topic != null) {
        long data = content + MESSAGE_HEADER;
        sink.accept(
            topic, logged, published, bytes, data, bytes.require(data, length - MESSAGE_HEADER));
      }
    }
    return content + length;
  }

  private void readChannel(Cursor in) throws Malformed {
    int id = in.unsigned16();
    int schemaId = in.unsigned16();
    Schema schema = schemaId == 0 ? Schema.NONE : schemas.get(schemaId);
    String topic = in.text();
    String encoding = in.text();
    Map<String, String> metadata = new TreeMap<>();
    for (Cursor pairs = new Cursor(in.take(in.unsigned32())); pairs.remaining() > 0; ) {
      metadata.put(pairs.text(), pairs.text());
    }
    if (schema != null) {
      Channel channel =
          new Channel(topic, schema.type, encoding, schema.encoding, schema.text, metadata);
      channels.putIfAbsent(id, channel);
      sink.declare(channel);
    }
  }

  /** A chunk gives its length twice. Without chunks, a message of a known channel has to do. */
  @Override
  public boolean resumesAt(ByteBuffer bytes, int index) {
    long length = bytes.getLong(index + 1);
    if (bytes.get(index) == CHUNK) {
      int name = bytes.getInt(index + PREFIX + 28);
      return name >= 0
          && name <= 8
          && length > 40
          && bytes.getLong(index + PREFIX + 32 + name) == length - 40 - name;
    }
    return !chunked
        && bytes.get(index) == MESSAGE
        && length > MESSAGE_HEADER
        && length < Bytes.MOST_AT_ONCE
        && channels.containsKey(Short.toUnsignedInt(bytes.getShort(index + PREFIX)));
  }

  @Override
  public void salvage(long at) throws IOException {
    Cursor prefix = file.cursor(at, PREFIX);
    if (prefix.byte8() != CHUNK
        || Long.compareUnsigned(prefix.signed64(), file.size() - at - PREFIX) <= 0) {
      return;
    }
    Chunk chunk = Chunk.at(file, at);
    if (chunk.compression.isEmpty()) {
      readRecords(file, chunk.start, file.size() - chunk.start, 0);
    } else {
      Bytes content = contents.chunks.salvage(file, chunk.start, chunk.compression);
      readRecords(content, 0, content.size(), 0);
    }
  }
}
