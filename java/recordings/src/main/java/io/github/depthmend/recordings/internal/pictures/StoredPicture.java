package io.github.depthmend.recordings.internal.pictures;

import io.github.depthmend.DepthMap;
import io.github.depthmend.Guide;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.io.ImageFile;
import io.github.depthmend.recordings.internal.bytes.Cursor;
import java.nio.ByteBuffer;
import java.util.Optional;

/** An image in one of the formats of depthmend-io. */
public final class StoredPicture implements Picture {
  private final byte[] content;
  private final ImageFile image;

  public StoredPicture(String name, ByteBuffer bytes) throws DepthFileException {
    content = Cursor.toArray(bytes);
    image = ImageFile.of(name, content);
  }

  /** Whether these first bytes are those of a PNG of 16-bit grey. */
  public static boolean isDeepPng(ByteBuffer start) {
    return start.limit() > 25 && start.get(1) == 'P' && start.get(24) == 16 && start.get(25) == 0;
  }

  @Override
  public int width() {
    return image.width();
  }

  @Override
  public int height() {
    return image.height();
  }

  @Override
  public DepthMap depth() throws DepthFileException {
    return image.readDepth();
  }

  @Override
  public Guide guide() throws DepthFileException {
    return image.readGuide();
  }

  @Override
  public boolean isJpeg() {
    return content[0] == (byte) 0xff;
  }

  @Override
  public Optional<byte[]> file() {
    return Optional.of(content).filter(bytes -> isJpeg() || bytes[0] == (byte) 0x89);
  }
}
