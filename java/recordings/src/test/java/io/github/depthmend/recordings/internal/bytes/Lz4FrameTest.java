package io.github.depthmend.recordings.internal.bytes;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Random;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorOutputStream;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorOutputStream.BlockSize;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorOutputStream.Parameters;
import org.junit.jupiter.api.Test;

class Lz4FrameTest {
  @Test
  void givesTheContentOrNothing() throws IOException {
    Random random = new Random(1);
    // A block that cannot be compressed, and one that can.
    byte[] content = new byte[66_000];
    random.nextBytes(content);
    System.arraycopy(content, 65_600, content, 65_800, 150);
    ByteArrayOutputStream frame = new ByteArrayOutputStream();
    try (OutputStream out =
        new FramedLZ4CompressorOutputStream(frame, new Parameters(BlockSize.K64))) {
      out.write(content);
    }
    ByteBuffer whole = ByteBuffer.wrap(content);
    assertThat(Lz4Frame.expand(frame.toByteArray(), content.length)).hasValue(whole);
    assertThat(Lz4Frame.expand(frame.toByteArray(), content.length + 1)).isEmpty();
    assertThat(Lz4Frame.expand(frame.toByteArray(), content.length - 1)).isEmpty();
    for (int round = 0; round < 500; round++) {
      byte[] damaged = frame.toByteArray();
      damaged[Math.floorMod(random.nextInt(420) - 400, damaged.length)] ^=
          (byte) (1 + random.nextInt(255));
      assertThat(Lz4Frame.expand(damaged, content.length).orElse(whole)).isEqualTo(whole);
    }
  }
}
