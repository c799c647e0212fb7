package io.github.depthmend.recordings.internal.output;

import io.github.depthmend.recordings.internal.containers.Channel;
import io.github.depthmend.recordings.internal.output.ChunkBuilder.Outline;
import io.github.depthmend.recordings.internal.output.ChunkBuilder.Sealed;
import io.github.depthmend.recordings.internal.output.ChunkBuilder.Share;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32;

/** Writes an MCAP file of the profile ros2 from start to end, with every index and checksum. */
final class McapFile {
  /** 0x89, MCAP0, CR and LF. */
  private static final long MAGIC = 0x0A0D305041434D89L;

  private static final int HEADER = 0x01;
  private static final int FOOTER = 0x02;
  private static final int SCHEMA = 0x03;
  private static final int CHANNEL = 0x04;
  private static final int CHUNK_INDEX = 0x08;
  private static final int STATISTICS = 0x0B;
  private static final int METADATA = 0x0C;
  private static final int METADATA_INDEX = 0x0D;
  private static final int SUMMARY_OFFSET = 0x0E;
  private static final int DATA_END = 0x0F;
  private static final int FOOTER_BYTES = 20;

  private record Schema(String type, String encoding, ByteBuffer text) {}

  private final OutputStream out;
  private final CRC32 checksum = new CRC32();
  private final Map<Schema, Integer> schemas = new HashMap<>();
  private final Map<Integer, Long> messagesByChannel = new TreeMap<>();

  /** The summary's records, by their kind. */
  private final Map<Integer, Fields> summary = new TreeMap<>();

  private long position;
  private long firstTime = Long.MAX_VALUE;
  private long lastTime;
  private int chunks;
  private int metadataRecords;

  McapFile(OutputStream out) throws IOException {
    this.out = out;
    write(new Fields().int64(MAGIC).record(HEADER, new Fields().text("ros2").text("depthmend")));
  }

  /** Must come before the first chunk that uses the number. */
  void declare(int number, Channel channel) throws IOException {
    Schema schema = new Schema(channel.type(), channel.schemaEncoding(), channel.schema());
    Integer schemaNumber = schemas.get(schema);
    if (schemaNumber == null) {
      schemaNumber = schemas.size() + 1;
      schemas.put(schema, schemaNumber);
      writeAndRepeat(
          SCHEMA,
          new Fields()
              .int16(schemaNumber)
              .text(schema.type)
              .text(schema.encoding)
              .sized(schema.text));
    }
    Fields content = new Fields().int16(number).int16(schemaNumber).text(channel.topic());
    writeAndRepeat(CHANNEL, content.text(channel.encoding()).texts(channel.metadata()));
    messagesByChannel.put(number, 0L);
  }

  void append(Sealed chunk) throws IOException {
    Outline outline = chunk.outline();
    Fields indexOffsets = new Fields();
    for (Share share : outline.shares()) {
      indexOffsets.int16(share.channel()).int64(position + share.indexOffset());
      messagesByChannel.merge(share.channel(), (long) share.messages(), Long::sum);
    }
    summarise(
        CHUNK_INDEX,
        new Fields()
            .int64(outline.firstTime())
            .int64(outline.lastTime())
            .int64(position)
            .int64(outline.length())
            .sized(indexOffsets.content())
            .int64((long) chunk.bytes().remaining() - outline.length())
            .text(ChunkBuilder.COMPRESSION)
            .int64(outline.compressedSize())
            .int64(outline.plainSize()));
    firstTime = Math.min(firstTime, outline.firstTime());
    lastTime = Math.max(lastTime, outline.lastTime());
    chunks++;
    write(chunk.bytes());
  }

  void appendMetadata(String name, Map<String, String> pairs) throws IOException {
    Fields record = new Fields().record(METADATA, new Fields().text(name).texts(pairs));
    summarise(METADATA_INDEX, new Fields().int64(position).int64(record.size()).text(name));
    metadataRecords++;
    write(record);
  }

  void end() throws IOException {
    write(new Fields().record(DATA_END, new Fields().int32(checksum.getValue())));
    checksum.reset();
    summarise(STATISTICS, statistics());
    long summaryStart = position;
    Fields offsets = new Fields();
    for (Map.Entry<Integer, Fields> group : summary.entrySet()) {
      offsets.record(
          SUMMARY_OFFSET,
          new Fields().int8(group.getKey()).int64(position).int64(group.getValue().size()));
      write(group.getValue());
    }
    long offsetsStart = position;
    write(offsets.int8(FOOTER).int64(FOOTER_BYTES).int64(summaryStart).int64(offsetsStart));
    write(new Fields().int32(checksum.getValue()).int64(MAGIC));
  }

  private Fields statistics() {
    Fields counts = new Fields();
    messagesByChannel.forEach((channel, count) -> counts.int16(channel).int64(count));
    return new Fields()
        .int64(messagesByChannel.values().stream().mapToLong(Long::longValue).sum())
        .int16(schemas.size())
        .int32(messagesByChannel.size())
        .int32(0) // attachments
        .int32(metadataRecords)
        .int32(chunks)
        .int64(Math.min(firstTime, lastTime))
        .int64(lastTime)
        .sized(counts.content());
  }

  private void writeAndRepeat(int kind, Fields content) throws IOException {
    write(new Fields().record(kind, content));
    summarise(kind, content);
  }

  private void summarise(int kind, Fields content) {
    summary.computeIfAbsent(kind, unused -> new Fields()).record(kind, content);
  }

  private void write(Fields fields) throws IOException {
    write(fields.content());
  }

  private void write(ByteBuffer bytes) throws IOException {
    out.write(bytes.array(), bytes.arrayOffset() + bytes.position(), bytes.remaining());
    checksum.update(bytes.duplicate());
    position += bytes.remaining();
  }
}
