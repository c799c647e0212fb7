package io.github.depthmend;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.depthmend.internal.Method;
import io.github.depthmend.internal.jni.generated.Depthmend;
import io.github.depthmend.internal.model.Networks;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Objects;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Model files, as the Java reader and the native one take them. */
class ModelTest {
  private static final byte[] FAST = Networks.builtInContent(Method.FAST);
  private static final TestFrame FRAME = TestFrame.of(12, 10, 24, 20).withHoles();

  /** A changed copy, with a checksum that fits. */
  private static byte[] edited(Consumer<ByteBuffer> change) {
    ByteBuffer bytes = ByteBuffer.wrap(FAST.clone()).order(ByteOrder.LITTLE_ENDIAN);
    change.accept(bytes);
    CRC32 crc = new CRC32();
    crc.update(bytes.array(), 0, FAST.length - 4);
    return bytes.putInt(FAST.length - 4, (int) crc.getValue()).array();
  }

  /** Where the number of a tensor's axes is. */
  private static int after(String name) {
    return new String(FAST, ISO_8859_1).indexOf(name) + name.length();
  }

  private static String javaRefusal(byte[] content) {
    try {
      Model.of(content);
      return "";
    } catch (IllegalArgumentException e) {
      return Objects.requireNonNull(e.getMessage());
    }
  }

  private static String nativeRefusal(byte[] content) {
    assertThat(NativeSupport.loadFailure()).isEmpty();
    Depthmend.depthmend_restorer restorer = Depthmend.depthmend_create();
    Depthmend.depthmend_load_model(restorer, content, content.length);
    String message = Depthmend.depthmend_last_error(restorer).getString();
    Depthmend.depthmend_destroy(restorer);
    return message;
  }

  @ParameterizedTest
  @EnumSource(names = {"ACCURATE", "FAST"})
  void theShippedFileIsSmallAndIsTheBuiltInModel(Preset preset) {
    byte[] content = Networks.builtInContent(Method.valueOf(preset.name()));
    assertThat(content).hasSizeLessThan(2_000_000);
    Options options = Options.of(preset).withBackend(Backend.NATIVE);
    assertThat(FRAME.restored(options.withModel(Model.of(content))))
        .isEqualTo(FRAME.restored(options));
  }

  @Test
  void bothBackEndsRunAnotherModel() {
    Model other = Model.of(edited(bytes -> bytes.putFloat(after("sensor.head.bias") + 12, 9)));
    Options options = Options.of(Preset.FAST).withBackend(Backend.NATIVE);
    float[] changed = FRAME.restored(options.withModel(other));
    assertThat(Differences.between(changed, FRAME.restored(options)).mean()).isGreaterThan(0.1);
    float[] inJava = FRAME.restored(options.withModel(other).withBackend(Backend.JAVA));
    assertThat(Differences.between(changed, inJava).max()).isLessThan(0.01);
    assertThat(options.withModel(other)).isNotEqualTo(options.withModel(Model.of(FAST)));
  }

  @Test
  void wildWeightsStillGiveDepthsWithinTheSamplesRange() {
    int first = after("sensor.levels.0.down.weight") + 20;
    Model wild =
        Model.of(
            edited(
                bytes ->
                    IntStream.range(0, 96)
                        .forEach(i -> bytes.putFloat(first + 4 * i, i % 2 == 0 ? 3e38f : -3e38f))));
    Backends.of(Preset.FAST)
        .forEach(
            options -> {
              float[] depth = FRAME.restored(options.getPayload().withModel(wild));
              assertThat(IntStream.range(0, depth.length))
                  .allMatch(i -> depth[i] > 30 && depth[i] < 200);
            });
  }

  @Test
  void aModelOfAnotherPresetIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> DepthRestorer.create(Options.of(Preset.ACCURATE).withModel(Model.of(FAST))))
        .withMessageContaining("for the preset FAST");
  }

  static Stream<Arguments> faults() {
    byte[] flipped = FAST.clone();
    flipped[5000] ^= 1;
    return Stream.of(
        Arguments.of("is not a depthmend model", new byte[] {1}),
        Arguments.of("is not a depthmend model", edited(bytes -> bytes.put(0, (byte) 'X'))),
        Arguments.of("larger than 16 MiB", Arrays.copyOf(FAST, 17 << 20)),
        Arguments.of("has format version 3", edited(bytes -> bytes.putInt(8, 3))),
        Arguments.of("checksum", flipped),
        Arguments.of("checksum", Arrays.copyOf(FAST, FAST.length / 2)),
        Arguments.of("ends too soon", edited(bytes -> bytes.putInt(after("fast"), 9999))),
        Arguments.of("goes on after", edited(bytes -> bytes.putInt(after("fast"), 1))),
        Arguments.of("preset last is unknown", edited(bytes -> bytes.put(16, (byte) 'l'))),
        Arguments.of("out of range", edited(bytes -> bytes.putInt(after("sensor.rounds") + 4, -1))),
        Arguments.of(
            "not finite in sensor.rounds",
            edited(bytes -> bytes.putFloat(after("sensor.rounds") + 8, Float.NaN))),
        Arguments.of(
            "rounds is not from 1 to 8",
            edited(bytes -> bytes.putFloat(after("sensor.rounds") + 8, 99))),
        Arguments.of(
            "enlarge.head.bias is missing",
            edited(bytes -> bytes.put(after("enlarge.head.bias") - 1, (byte) 'z'))),
        Arguments.of(
            "sensor.head_condition has the wrong shape",
            edited(
                bytes ->
                    bytes
                        .putInt(after("sensor.head_condition") + 4, 12)
                        .putInt(after("sensor.head_condition") + 8, 10))));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("faults")
  void aFaultIsNamed(String cause, byte[] content) {
    assertThat(javaRefusal(content)).contains(cause).isEqualTo(nativeRefusal(content));
  }

  @Test
  void bothReadersRefuseTheSameMutations() {
    Random random = new Random(1);
    String text = new String(FAST, ISO_8859_1);
    int refused = 0;
    for (int trial = 0; trial < 300; trial++) {
      // Near a name, since nearly all other bytes are weights.
      int name =
          text.indexOf(trial % 2 == 0 ? "sensor." : "enlarge.", random.nextInt(FAST.length - 2000));
      int place = Math.min(FAST.length - 5, name - 4 + random.nextInt(52));
      byte[] content = edited(bytes -> bytes.put(place, (byte) random.nextInt(256)));
      boolean accepted = javaRefusal(content).isEmpty();
      assertThat(nativeRefusal(content).isEmpty()).as("trial %d", trial).isEqualTo(accepted);
      refused += accepted ? 0 : 1;
    }
    assertThat(refused).isGreaterThan(150);
  }
}
