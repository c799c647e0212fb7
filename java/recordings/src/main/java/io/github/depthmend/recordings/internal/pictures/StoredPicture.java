package io.github.depthmend.recordings.internal.pictures;

import io.github.depthmend.DepthMap;
import io.github.depthmend.Guide;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.io.ImageFile;
import io.github.depthmend.recordings.internal.bytes.Cursor;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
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

  /** The width and height that these first bytes of a PNG or JPEG file state, or zeros. */
  public static int[] sizeFrom(ByteBuffer start) {
    ByteBuffer bytes = start.slice().order(ByteOrder.BIG_ENDIAN);
    if (bytes.limit() >= 24 && bytes.get(1) == 'P') {
      return new int[] {bytes.getInt(16), bytes.getInt(20)};
    }
    for (int at = 2;
        at + 9 <= bytes.limit() && bytes.get(at) == (byte) 0xff;
        at += 2 + bytes.getChar(at + 2)) {
      if ((bytes.get(at + 1) & 0xfc) == 0xc0) {
        return new int[] {bytes.getChar(at + 7), bytes.getChar(at + 5)};
      }
    }
    return new int[2];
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
