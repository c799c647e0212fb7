package io.github.depthmend.recordings.internal.output;

import io.airlift.compress.zstd.ZstdCompressor;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32;

/** Gathers messages into one of MCAP's chunks, whose bytes can then go anywhere in a file. */
final class ChunkBuilder {
  static final String COMPRESSION = "zstd";

  private static final int MESSAGE = 0x05;
  private static final int CHUNK = 0x06;
  private static final int MESSAGE_INDEX = 0x07;
  private static final int MESSAGE_HEADER_BYTES = 22;
  private static final int INDEX_ENTRY_BYTES = 16;

  /** A channel's messages in a chunk, and the offset of their index from the chunk's start. */
  record Share(int channel, int messages, int indexOffset) {}

  /** What a file's summary must know of a chunk. {@code length} is without the indexes. */
  record Outline(
      long firstTime,
      long lastTime,
      int length,
      int compressedSize,
      int plainSize,
      List<Share> shares) {}

  /** The chunk's record, followed by its message indexes. */
  record Sealed(Outline outline, ByteBuffer bytes) {}

  private final Fields records = new Fields();
  private final Map<Integer, Fields> indexes = new TreeMap<>();
  private long firstTime = Long.MAX_VALUE;
  private long lastTime;

  /** The times are in nanoseconds. */
  void add(int channel, long logged, long published, ByteBuffer data) {
    indexes.computeIfAbsent(channel, id -> new Fields()).int64(logged).int64(records.size());
    records.int8(MESSAGE).int64((long) MESSAGE_HEADER_BYTES + data.remaining());
    records.int16(channel).int32(0).int64(logged).int64(published).raw(data);
    firstTime = Math.min(firstTime, logged);
    lastTime = Math.max(lastTime, logged);
  }

  int size() {
    return records.size();
  }

  Sealed seal() {
    byte[] plain = records.content().array();
    CRC32 checksum = new CRC32();
    checksum.update(plain, 0, size());
    ZstdCompressor compressor = new ZstdCompressor();
    byte[] packed = new byte[compressor.maxCompressedLength(size())];
    int packedSize = compressor.compress(plain, 0, size(), packed, 0, packed.length);

    Fields head = new Fields().int64(firstTime).int64(lastTime).int64(size());
    head.int32(checksum.getValue()).text(COMPRESSION).int64(packedSize);
    Fields bytes = new Fields().int8(CHUNK).int64((long) head.size() + packedSize);
    int length = bytes.raw(head.content()).raw(ByteBuffer.wrap(packed, 0, packedSize)).size();
    List<Share> shares = new ArrayList<>();
    indexes.forEach(
        (channel, entries) -> {
          shares.add(new Share(channel, entries.size() / INDEX_ENTRY_BYTES, bytes.size()));
          bytes.record(MESSAGE_INDEX, new Fields().int16(channel).sized(entries.content()));
        });
    return new Sealed(
        new Outline(firstTime, lastTime, length, packedSize, size(), List.copyOf(shares)),
        bytes.content());
  }
}
