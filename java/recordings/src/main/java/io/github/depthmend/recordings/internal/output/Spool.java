package io.github.depthmend.recordings.internal.output;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.github.depthmend.recordings.internal.output.ChunkBuilder.Outline;
import io.github.depthmend.recordings.internal.output.ChunkBuilder.Sealed;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.UUID;

/** Keeps chunks on the disk, and gives them back by their times. Its file goes when it closes. */
final class Spool implements Closeable {
  private record Entry(Outline outline, long stamp, long offset, int length) {}

  private final FileChannel file;
  private final PriorityQueue<Entry> entries =
      new PriorityQueue<>(
          Comparator.comparingLong((Entry entry) -> entry.outline.firstTime())
              .thenComparingLong(Entry::stamp)
              .thenComparingLong(Entry::offset));
  private long size;

  Spool(Path folder) throws IOException {
    Path path = folder.resolve(".depthmend-" + UUID.randomUUID() + ".partial");
    file = FileChannel.open(path, CREATE_NEW, READ, WRITE, DELETE_ON_CLOSE);
  }

  /** {@code stamp} orders chunks that were logged at one time. */
  synchronized void add(Sealed chunk, long stamp) throws IOException {
    ByteBuffer bytes = chunk.bytes().slice();
    while (bytes.hasRemaining()) {
      file.write(bytes, size + bytes.position());
    }
    entries.add(new Entry(chunk.outline(), stamp, size, bytes.limit()));
    size += bytes.limit();
  }

  synchronized boolean hasChunkUpTo(long time) {
    Entry first = entries.peek();
    return first != null && first.outline.firstTime() <= time;
  }

  synchronized Sealed takeFirst() throws IOException {
    Entry first = entries.remove();
    ByteBuffer bytes = ByteBuffer.allocate(first.length);
    while (bytes.hasRemaining()) {
      if (file.read(bytes, first.offset + bytes.position()) < 0) {
        throw new EOFException("its hidden file was cut");
      }
    }
    return new Sealed(first.outline, bytes.flip());
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
