package io.github.depthmend.recordings.internal.bytes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Against Apple's own encoder, whose three kinds of block these sizes bring out. */
class LzfseTest {
  private static byte[] stored(int size) throws IOException {
    return Files.readAllBytes(Path.of("src/test/resources/cases/lzfse/" + size));
  }

  @ParameterizedTest
  @ValueSource(ints = {7, 3000, 150_000})
  void givesTheContentWithinTheLimit(int size) throws IOException {
    byte[] content = new byte[size];
    for (int i = 0; i < size; i++) {
      content[i] = (byte) ((long) i * i / 977 % 13 + i / 4999);
    }
    ByteBuffer stored = ByteBuffer.wrap(stored(size));
    assertThat(Lzfse.expand(stored, size)).isEqualTo(ByteBuffer.wrap(content));
    assertThatThrownBy(() -> Lzfse.expand(stored, size - 1)).isInstanceOf(Malformed.class);
  }

  @ParameterizedTest
  @ValueSource(ints = {3000, 150_000})
  void mutationsGiveBytesOrARefusal(int size) throws IOException {
    Random random = new Random(size);
    int refusals = 0;
    for (int round = 0; round < 300; round++) {
      byte[] damaged = stored(size);
      damaged[random.nextInt(random.nextBoolean() ? 80 : damaged.length)] = (byte) random.nextInt();
      try {
        assertThat(Lzfse.expand(ByteBuffer.wrap(damaged), size).limit()).isLessThanOrEqualTo(size);
      } catch (Malformed e) {
        refusals++;
      }
    }
    assertThat(refusals).isPositive();
  }
}
