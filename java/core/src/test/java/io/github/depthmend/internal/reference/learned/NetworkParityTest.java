package io.github.depthmend.internal.reference.learned;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.depthmend.Backends;
import io.github.depthmend.Differences;
import io.github.depthmend.InstructionSet;
import io.github.depthmend.Options;
import io.github.depthmend.Preset;
import io.github.depthmend.internal.Method;
import io.github.depthmend.internal.jni.NativeOptions;
import io.github.depthmend.internal.jni.generated.Depthmend;
import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_options;
import io.github.depthmend.internal.model.Networks;
import io.github.depthmend.internal.reference.common.Grid;
import io.github.depthmend.internal.reference.learned.Network.Tensor;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each network on each instruction set, layer by layer. */
class NetworkParityTest {
  /** The sizes span several tiles and parts, and are odd at every level. */
  @ParameterizedTest
  @CsvSource({
    "ACCURATE, sensor, 1, 1",
    "ACCURATE, sensor, 17, 37",
    "ACCURATE, sensor, 209, 3",
    "ACCURATE, polish, 98, 6",
    "ACCURATE, enlarge, 13, 35",
    "FAST, sensor, 32, 16",
    "FAST, sensor, 3, 273",
    "FAST, binned, 51, 21",
    "FAST, enlarge, 101, 19"
  })
  void everyLayerAgrees(Preset preset, String pass, int width, int height) {
    Random random = new Random(width);
    Tensor features = new Tensor(width, height, new float[Networks.FEATURES][]);
    Arrays.setAll(features.channels(), c -> randomFloats(random, width * height));
    float[] conditions = randomFloats(random, Networks.CONDITIONS);
    List<float[]> layers = new ArrayList<>();
    new Network(
            passOf(preset, pass).network(),
            Differences.widen(conditions),
            t -> layers.add(packed(t)))
        .run(features);
    int total = layers.stream().mapToInt(layer -> layer.length).sum();
    assertThat(layers).hasSizeGreaterThan(1);

    for (InstructionSet set : Backends.instructionSets()) {
      float[] traced = new float[total];
      try (depthmend_options struct = new depthmend_options()) {
        NativeOptions.write(
            Backends.methodOptions(Options.of(preset).withInstructionSet(set).withThreads(2)),
            struct);
        assertThat(
                Depthmend.depthmend_trace_network(
                    struct, pass, width, height, packed(features), conditions, traced, total))
            .isEqualTo(total);
      }
      int next = 0;
      for (float[] expected : layers) {
        float[] actual = Arrays.copyOfRange(traced, next, next + expected.length);
        double largest = Differences.between(expected, new float[expected.length]).max();
        assertThat(Differences.between(actual, expected).max())
            .as("layer %d on %s", layers.indexOf(expected), set)
            .isLessThan(2e-5 * (1 + largest));
        next += expected.length;
      }
    }
  }

  private static Networks.Pass passOf(Preset preset, String name) {
    Networks networks = Networks.builtIn(Method.valueOf(preset.name()));
    return switch (name) {
      case "sensor" -> networks.sensor();
      case "polish" -> networks.polish().orElseThrow();
      case "binned" -> networks.binned().orElseThrow().pass();
      default -> networks.enlarge();
    };
  }

  private static float[] randomFloats(Random random, int count) {
    return Grid.ofIndex(count, 1, i -> 0.5 * random.nextGaussian()).toFloats();
  }

  private static float[] packed(Tensor tensor) {
    FloatBuffer all =
        FloatBuffer.allocate(tensor.channels().length * tensor.width() * tensor.height());
    Arrays.stream(tensor.channels()).forEach(all::put);
    return all.array();
  }
}
