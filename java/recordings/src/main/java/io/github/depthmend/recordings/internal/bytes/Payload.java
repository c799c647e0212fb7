package io.github.depthmend.recordings.internal.bytes;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/** Fetches the stored bytes of one image. Any thread may. */
public interface Payload {
  ByteBuffer read() throws IOException;

  default void addTo(CRC32C checksum) throws IOException {
    checksum.update(read());
  }
}
