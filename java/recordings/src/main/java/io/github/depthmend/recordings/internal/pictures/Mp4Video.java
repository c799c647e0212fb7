package io.github.depthmend.recordings.internal.pictures;

import io.github.depthmend.recordings.internal.bytes.FileBytes;
import io.github.depthmend.recordings.internal.bytes.Location;
import io.github.depthmend.recordings.internal.bytes.Resources;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.zip.CRC32C;

/** A video in an MP4 file of its own. */
public final class Mp4Video extends Video {
  private final Location file;
  private final Path path;
  private final ByteBuffer identity;

  public Mp4Video(Location file, Resources resources) throws IOException {
    this.file = file;
    try (FileBytes bytes = new FileBytes(file)) {
      // The end of an MP4 holds the size of every frame.
      CRC32C checksum = new CRC32C();
      checksum.update(bytes.read(0, 1 << 20));
      checksum.update(bytes.read(Math.max(0, bytes.size() - (1 << 20)), 1 << 20));
      identity = ByteBuffer.allocate(16).putLong(bytes.size()).putLong(checksum.getValue()).flip();
    }
    this.path = resources.pathOf(file);
  }

  @Override
  Ffmpeg decoderTo(int index) throws IOException {
    return Ffmpeg.ofMp4(file, path, index);
  }

  @Override
  boolean leadsTo(int from, int index) {
    return true;
  }

  @Override
  void identify(int index, CRC32C checksum) {
    checksum.update(identity.duplicate());
  }
}
