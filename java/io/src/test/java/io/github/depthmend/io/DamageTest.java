package io.github.depthmend.io;

import static io.github.depthmend.io.Images.assertOneSentence;
import static io.github.depthmend.io.Images.fixture;
import static io.github.depthmend.io.Images.fixtures;
import static io.github.depthmend.io.Images.ramp;
import static io.github.depthmend.io.Images.rgb;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.depthmend.Guide;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Set -Ddepthmend.mutations=N for a longer search. */
@Timeout(value = 10, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class DamageTest {
  private static final int MUTATIONS = Integer.getInteger("depthmend.mutations", 400);

  static List<Path> files() throws IOException {
    return fixtures("(ramp|levels|colours).*");
  }

  static List<Path> filesDecodedHere() throws IOException {
    return fixtures("(ramp|levels|colours).*(?<!exr)");
  }

  static List<Path> exrFiles() throws IOException {
    return fixtures("ramp.*exr");
  }

  private static byte[] mutated(byte[] file, Random random) {
    byte[] copy = file.clone();
    for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
      int at = random.nextInt(random.nextBoolean() ? copy.length : Math.min(copy.length, 260));
      switch (random.nextInt(8)) {
        case 0 -> Arrays.fill(copy, at, Math.min(copy.length, at + 4), (byte) 0xff);
        case 1 -> Arrays.fill(copy, at, Math.min(copy.length, at + 4), (byte) 0);
        case 2 -> System.arraycopy(copy, at + 1, copy, at, copy.length - at - 1);
        case 3 -> copy[at] = (byte) ('0' + random.nextInt(10));
        case 4 -> copy[at] = (byte) random.nextInt(256);
        default -> copy[at] = (byte) (copy[at] ^ (1 << random.nextInt(8)));
      }
    }
    return copy;
  }

  /** Repairs the checksums, or no mutation would get past them to the decoder. */
  private static byte[] withPngChecksums(byte[] png) {
    ByteBuffer file = ByteBuffer.wrap(png);
    for (int at = 8; at + 12 <= png.length; at += file.getInt(at) + 12) {
      int length = file.getInt(at);
      if (length < 0 || length > png.length - at - 12) {
        break;
      }
      CRC32 checksum = new CRC32();
      checksum.update(png, at + 4, length + 4);
      file.putInt(at + 8 + length, (int) checksum.getValue());
    }
    return png;
  }

  /** Returns 1 if the file is refused. Anything but a result or a proper refusal is a failure. */
  private static int refusals(byte[] content) {
    try {
      ImageFile file = ImageFile.of("damaged", content);
      Guide guide = file.readGuide();
      assertThat(List.of(guide.width(), guide.height()))
          .containsExactly(file.width(), file.height());
      return 0;
    } catch (DepthFileException refusal) {
      assertOneSentence(refusal);
      return 1;
    }
  }

  @ParameterizedTest
  @MethodSource("filesDecodedHere")
  void aMutatedFileIsReadOrRefused(Path path) throws IOException {
    byte[] file = Files.readAllBytes(path);
    Random random = new Random(path.getFileName().toString().hashCode());
    int refused = 0;
    for (int i = 0; i < MUTATIONS; i++) {
      byte[] damaged = mutated(file, random);
      refused += refusals(path.toString().endsWith("png") ? withPngChecksums(damaged) : damaged);
    }
    assertThat(refused).isPositive();
  }

  @ParameterizedTest
  @MethodSource("exrFiles")
  void aMutatedExrNeverHarmsThisJvmOrTheNextFile(Path path) throws IOException {
    byte[] file = Files.readAllBytes(path);
    Random random = new Random(path.getFileName().toString().hashCode());
    for (int i = 0; i < MUTATIONS; i++) {
      byte[] damaged = mutated(file, random);
      try {
        ImageFile opened = ImageFile.of("damaged", damaged);
        assertThat(opened.width()).isPositive();
      } catch (DepthFileException refusal) {
        assertOneSentence(refusal);
      }
      // Each rejection by the decoder costs a new JVM.
      if (i % 150 == 0) {
        refusals(damaged);
      }
    }
    assertThat(ImageFile.open(path).readDepth().toFloatArray()).isEqualTo(ramp());
  }

  @ParameterizedTest
  @MethodSource("files")
  void aTruncatedFileIsRefused(Path path) throws IOException {
    byte[] file = Files.readAllBytes(path);
    int step = path.toString().endsWith("exr") ? file.length * 2 / 3 : 13;
    int[] whole = rgb(ImageFile.open(path).readGuide());
    for (int length = 0; length < file.length - 8; length += step) {
      try {
        // Only a cut in trailing metadata or padding, or in a later page, leaves a readable file.
        assertThat(rgb(ImageFile.of("cut", Arrays.copyOf(file, length)).readGuide()))
            .isEqualTo(whole);
        assertThat(path.toString()).matches(".*(tif|motion.jpg)");
      } catch (DepthFileException refusal) {
        assertOneSentence(refusal);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"ramp_rgba.png", "ramp_bigtiff_tiles.tif", "ramp_signed_predictor.tif"})
  void aFlippedBitInChecksummedPixelsNeverPassesForDepth(String name) throws IOException {
    byte[] file = Files.readAllBytes(fixture(name));
    int refused = 0;
    for (int at = file.length - 100; at < file.length; at++) {
      byte[] damaged = file.clone();
      damaged[at] = (byte) (damaged[at] ^ 4);
      try {
        assertThat(ImageFile.of(name, damaged).readDepth().toFloatArray()).isEqualTo(ramp());
      } catch (DepthFileException refusal) {
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(50);
  }

  @Test
  void aKilledExrDecoderIsReplaced() throws Exception {
    ImageFile file = ImageFile.open(fixture("ramp_tiled.exr"));
    file.readDepth();
    List<ProcessHandle> decoders = ProcessHandle.current().children().toList();
    assertThat(decoders).isNotEmpty();
    decoders.forEach(ProcessHandle::destroyForcibly);
    assertThat(file.readDepth().toFloatArray()).isEqualTo(ramp());
  }
}
