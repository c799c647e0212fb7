package io.github.depthmend.recordings.internal.containers;

import io.github.depthmend.recordings.internal.bytes.FileBytes;
import io.github.depthmend.recordings.internal.bytes.Malformed;
import io.github.depthmend.recordings.internal.contents.Contents;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * Goes through a container from its start, so that it needs no index. After damage it goes on at
 * the next chunk.
 */
abstract class Walk {
  /** What {@link #resumesAt} may look at. */
  static final int PEEK = 96;

  private static final int BLOCK = 1 << 16;

  final FileBytes file;
  final Contents contents;

  Walk(FileBytes file, Contents contents) {
    this.file = file;
    this.contents = contents;
  }

  /** Reads the record that starts here, and returns where the next one does. */
  abstract long step(long at) throws IOException;

  /** Whether a chunk seems to start at this index. */
  abstract boolean resumesAt(ByteBuffer bytes, int index);

  /** Takes the whole messages out of a record that the file ends in. */
  abstract void salvage(long at) throws IOException;

  /** Returns false if the file ends inside a record, which it has then noted. */
  final boolean run(long start, long end) throws IOException {
    for (long at = start; at < end; ) {
      contents.progress.accept((double) at / end);
      try {
        at = step(at);
      } catch (Malformed e) {
        long next = nextChunk(at + 1, end);
        if (next == end && e.isCut()) {
          salvageQuietly(at);
          if (end == file.size()) {
            noteCut();
            return false;
          }
        }
        contents.noteDamage(file.location(), at, next, e);
        at = next;
      }
    }
    return true;
  }

  final void noteCut() {
    contents.noteCut(file.location());
  }

  final void noteNoIndex() {
    contents.noteNoIndex(file.location());
  }

  private void salvageQuietly(long at) throws IOException {
    try {
      salvage(at);
    } catch (Malformed endReached) {
      // What came before is kept.
    }
  }

  private long nextChunk(long from, long end) throws IOException {
    for (long at = from; at < end; at += BLOCK) {
      contents.progress.accept((double) at / end);
      ByteBuffer bytes = file.read(at, BLOCK + PEEK);
      for (int i = 0; i < BLOCK && at + i < end && i + PEEK <= bytes.limit(); i++) {
        if (resumesAt(bytes, i)) {
          return at + i;
        }
      }
    }
    return end;
  }
}
