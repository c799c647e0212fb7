package io.github.depthmend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.depthmend.internal.MethodOptions;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;

/** Sources of options for tests that run on each back end. */
public final class Backends {
  private Backends() {}

  /** Fails if the native library did not load, so that no test passes by running on none. */
  public static List<InstructionSet> instructionSets() {
    assertThat(NativeSupport.loadFailure()).isEmpty();
    return NativeSupport.instructionSets();
  }

  /** For the tests of a back end's parts. */
  public static MethodOptions methodOptions(Options options) {
    return Translation.methodOptions(options);
  }

  /** A preset in Java and on each instruction set. */
  public static Stream<Named<Options>> of(Preset preset) {
    Options options = Options.of(preset);
    return Stream.concat(
        Stream.of(Named.of(preset + " in Java", options.withBackend(Backend.JAVA))),
        instructionSets().stream()
            .map(set -> Named.of(preset + " on " + set, options.withInstructionSet(set))));
  }

  /** Each preset on the default instruction set, and in Java. */
  public static Stream<Named<Options>> everyPreset() {
    return Arrays.stream(Preset.values())
        .flatMap(
            preset ->
                Stream.of(Backend.JAVA, Backend.NATIVE)
                    .map(
                        end -> Named.of(preset + ", " + end, Options.of(preset).withBackend(end))));
  }
}
