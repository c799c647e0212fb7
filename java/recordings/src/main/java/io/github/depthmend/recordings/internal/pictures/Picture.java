package io.github.depthmend.recordings.internal.pictures;

import io.github.depthmend.DepthMap;
import io.github.depthmend.Guide;
import io.github.depthmend.recordings.internal.bytes.Malformed;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;

/** One image whose size is known, and whose pixels are decoded on request. */
public interface Picture {
  /** Makes sense of a track's payloads. */
  interface Codec {
    Picture open(String name, ByteBuffer payload) throws IOException;
  }

  int width();

  int height();

  DepthMap depth() throws IOException;

  Guide guide() throws IOException;

  /** The x, y and z of each point, if it is a scan. */
  default float[] points() throws IOException {
    throw new Malformed("it is no scan");
  }

  default boolean isJpeg() {
    return false;
  }

  /** Its bytes, if they are a JPEG or a PNG file. */
  default Optional<byte[]> file() {
    return Optional.empty();
  }
}
