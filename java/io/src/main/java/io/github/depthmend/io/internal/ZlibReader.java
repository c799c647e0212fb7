package io.github.depthmend.io.internal;

import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.List;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/** Inflates one zlib stream that may be split into parts. */
final class ZlibReader implements AutoCloseable {
  /** Deflate cannot expand by more, so a size can be disproved before it is allocated. */
  static final int GREATEST_RATIO = 1032;

  private final Inflater inflater = new Inflater();
  private final Iterator<ByteBuffer> parts;

  ZlibReader(List<ByteBuffer> parts) {
    this.parts = parts.iterator();
  }

  void readFully(byte[] target, int length) throws FormatException {
    for (int done = 0; done < length; ) {
      int count = read(target, done, length - done);
      if (count == 0) {
        throw FormatException.damaged("its compressed data end too early");
      }
      done += count;
    }
  }

  /** Reaches the stream's checksum, past at most so many bytes of padding. */
  void verifyEnd(long padding) throws FormatException {
    byte[] discarded = new byte[1024];
    for (long left = padding; !inflater.finished(); ) {
      int count = read(discarded, 0, discarded.length);
      left -= count;
      if (left < 0 || (count == 0 && !inflater.finished())) {
        throw FormatException.damaged("its compressed data do not end where they should");
      }
    }
  }

  private int read(byte[] target, int start, int length) throws FormatException {
    try {
      int count = inflater.inflate(target, start, length);
      while (count == 0 && !inflater.finished() && inflater.needsInput() && parts.hasNext()) {
        inflater.setInput(parts.next().duplicate());
        count = inflater.inflate(target, start, length);
      }
      return count;
    } catch (DataFormatException e) {
      throw FormatException.damaged("its compressed data are corrupt");
    }
  }

  @Override
  public void close() {
    inflater.end();
  }
}
