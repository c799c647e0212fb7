package io.github.depthmend;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Users' model files of format version 1 keep their results. The fixtures are the built-in models
 * of the release 5575297, and the figures beside them are what that release made of these frames.
 * Neither they nor the frames may change.
 */
@ParameterizedClass
@EnumSource(names = {"ACCURATE", "FAST"})
class FirstModelFormatTest {
  private static final int PROBES = 300;

  /** A ball before a slanted wall, in millimetres, with ripples that grow with the distance. */
  enum Scene {
    HOLES(256, 192, 1, 1),
    SMALL(48, 36, 1, 1),
    ENLARGED(12, 9, 8, 1),
    SCAN(64, 48, 1, 9);

    private final int columns;
    private final int rows;
    private final int ratio;
    private final int sparseness;

    Scene(int columns, int rows, int ratio, int sparseness) {
      this.columns = columns;
      this.rows = rows;
      this.ratio = ratio;
      this.sparseness = sparseness;
    }

    private static double truth(double u, double v) {
      double bulge = 0.06 - (u - 0.4) * (u - 0.4) - (v - 0.5) * (v - 0.5);
      return bulge > 0 ? 900 - 400 * Math.sqrt(bulge) : 1000 / (0.3 + 0.1 * u + 0.3 * v);
    }

    Restoration restore(Options options) {
      Random random = new Random(1);
      float[] samples = new float[columns * rows];
      double ripple = 0;
      for (int i = 0; i < samples.length; i++) {
        int row = i / columns;
        double u = (i % columns + 0.5) / columns;
        double v = (row + 0.5) / rows;
        double z = truth(u, v);
        ripple = 0.7 * ripple + random.nextGaussian();
        boolean lost = random.nextInt(sparseness) > 0 || (u > 0.55 && u < 0.75 && v > 0.6);
        samples[i] = lost ? 0 : (float) Math.rint(z + 2e-6 * z * z * ripple);
      }
      int width = columns * ratio;
      int height = rows * ratio;
      byte[] rgb = new byte[3 * width * height];
      for (int i = 0; i < rgb.length; i++) {
        int row = i / 3 / width;
        boolean ball = truth((i / 3 % width + 0.5) / width, (row + 0.5) / height) < 1000;
        rgb[i] = (byte) ((ball ? 200 - 70 * (i % 3) : 90 + row / 5 % 2 * 12) + random.nextInt(9));
      }
      Guide guide = Guide.of(width, height, PixelLayout.RGB, rgb);
      return TestFrame.restore(options, DepthMap.ofFloat(columns, rows, samples), guide);
    }
  }

  private final String name;
  private final Options options;

  FirstModelFormatTest(Preset preset) throws IOException {
    name = preset.name().toLowerCase(Locale.ROOT);
    options = Options.of(preset).withModel(Model.of(fixture(name + ".model")));
  }

  private static byte[] fixture(String file) throws IOException {
    try (InputStream in = FirstModelFormatTest.class.getResourceAsStream("/models-v1/" + file)) {
      return Objects.requireNonNull(in, file).readAllBytes();
    }
  }

  /** A prime stride spreads them over the whole map. */
  static float[] probes(DepthMap map) {
    float[] all = map.toFloatArray();
    float[] some = new float[PROBES];
    IntStream.range(0, PROBES).forEach(i -> some[i] = all[i * 7919 % all.length]);
    return some;
  }

  @ParameterizedTest
  @EnumSource
  void theNativeBackEndKeepsItsResults(Scene scene) throws IOException {
    assertPinned(scene, Backend.NATIVE);
  }

  @ParameterizedTest
  @EnumSource(names = {"SMALL", "ENLARGED"})
  void theJavaBackEndKeepsItsResults(Scene scene) throws IOException {
    assertPinned(scene, Backend.JAVA);
  }

  @Test
  void theChecksumTellsWhichWeightsAreUsed() {
    assertThat(options.modelChecksum()).isEqualTo(name.equals("fast") ? "073fd03e" : "6181c8e5");
    assertThat(Options.of(Preset.PAPER).modelChecksum())
        .isEqualTo(Options.of(Preset.ACCURATE).modelChecksum())
        .isNotEqualTo(Options.of(Preset.FAST).modelChecksum());
  }

  private void assertPinned(Scene scene, Backend backend) throws IOException {
    Restoration result = scene.restore(options.withBackend(backend));
    assertPinned(scene + " depth", result.depth());
    assertPinned(scene + " uncertainty", result.uncertainty().orElseThrow());
  }

  private void assertPinned(String label, DepthMap map) throws IOException {
    double[] pinned =
        new String(fixture(name + ".txt"), US_ASCII)
            .lines()
            .filter(line -> line.startsWith(label))
            .flatMap(line -> Arrays.stream(line.substring(label.length()).trim().split(" ")))
            .mapToDouble(Double::parseDouble)
            .toArray();
    Differences millimetres = Differences.between(probes(map), pinned);
    assertThat(millimetres.percentile(50)).as("median of " + label).isLessThan(0.01);
    assertThat(millimetres.percentile(99)).as("99th percentile of " + label).isLessThan(0.5);
  }
}
