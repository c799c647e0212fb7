package io.github.depthmend.io.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.util.Arrays;
import java.util.Random;
import java.util.zip.InflaterInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** zlib must read back whatever is written, with its checksum. */
class RunDeflaterTest {
  /** Returns the stream's size. */
  private static int assertSurvives(int pixelBytes, byte[]... blocks) throws IOException {
    int largest = Arrays.stream(blocks).mapToInt(block -> block.length).max().orElseThrow();
    RunDeflater deflater = new RunDeflater(pixelBytes, largest);
    ByteArrayOutputStream plain = new ByteArrayOutputStream();
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    for (int i = 0; i < blocks.length; i++) {
      plain.writeBytes(blocks[i]);
      Channels.newChannel(packed)
          .write(deflater.deflate(blocks[i], blocks[i].length, i == blocks.length - 1));
    }
    try (InputStream zlib =
        new InflaterInputStream(new ByteArrayInputStream(packed.toByteArray()))) {
      assertThat(zlib.readAllBytes()).isEqualTo(plain.toByteArray());
    }
    return packed.size();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aRunOfAnyLengthSurvives(int pixelBytes) throws IOException {
    for (int length = 1 + pixelBytes; length < 800; length++) {
      byte[] whole = new byte[length];
      byte[] broken = new byte[length];
      broken[length / 3] = broken[length - 1] = 7;
      assertSurvives(pixelBytes, whole, broken);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void mixturesOfRunsAndNoiseSurvive(int pixelBytes) throws IOException {
    Random random = new Random(pixelBytes);
    for (int spacing = 1; spacing < 200; spacing++) {
      byte[][] blocks = new byte[1 + spacing % 3][];
      Arrays.setAll(blocks, block -> new byte[3 + random.nextInt(5000)]);
      for (byte[] block : blocks) {
        for (int i = pixelBytes; i < block.length; i++) {
          block[i] = random.nextInt(spacing) == 0 ? (byte) random.nextInt() : block[i - pixelBytes];
        }
      }
      assertSurvives(pixelBytes, blocks);
    }
  }

  @Test
  void theShortestRunsMayFillABlock() throws IOException {
    for (int period = 16; period < 20; period++) {
      byte[] block = new byte[100 * period];
      for (int i = 0; i < block.length; i++) {
        block[i] = (byte) (i / period);
      }
      assertSurvives(1, block);
    }
  }

  @Test
  void rareSymbolsGetCodesThatFit() {
    int[] counts = new int[24];
    Arrays.setAll(counts, symbol -> 1 << symbol);
    int[] lengths = new HuffmanCode(counts).lengths;
    assertThat(Arrays.stream(lengths)).allMatch(bits -> bits > 0 && bits <= HuffmanCode.LONGEST);
    assertThat(Arrays.stream(lengths).mapToDouble(bits -> Math.scalb(1.0, -bits)).sum()).isOne();
  }

  @Test
  void aSlopeIsAsSmallAsAConstant() throws IOException {
    byte[] block = new byte[100_000];
    for (int i = 1; i < block.length; i += 2) {
      block[i] = 3;
    }
    assertThat(assertSurvives(2, block)).isLessThan(300);
  }
}
