package io.github.depthmend;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Whole runs of the paper preset on each instruction set, against the Java reference. */
class PaperParityTest {
  private static final Options TIGHT =
      Options.of(Preset.PAPER)
          .withIterations(3)
          .withSolverTolerance(1e-6)
          .withPaperModel(PaperCases.PRINTED);

  private static final TestFrame SMALL = TestFrame.of(7, 6, 21, 18);

  static Stream<TestFrame> frames() {
    return Stream.of(
        TestFrame.of(1, 1, 1, 1),
        TestFrame.of(1, 1, 32, 32),
        TestFrame.of(37, 1, 37, 1),
        TestFrame.of(1, 19, 1, 37),
        TestFrame.of(3, 2, 3, 2),
        TestFrame.of(4, 4, 16, 16),
        TestFrame.of(2, 5, 15, 37),
        TestFrame.of(49, 2, 147, 6),
        TestFrame.of(17, 35, 17, 35),
        TestFrame.of(13, 9, 33, 23),
        TestFrame.of(17, 35, 17, 35).withHoles(),
        TestFrame.of(13, 9, 33, 23).withHoles());
  }

  @ParameterizedTest
  @MethodSource("frames")
  void agreesOnAnyShape(TestFrame frame) {
    assertParity(TIGHT, frame.depth(), frame.guide());
  }

  @ParameterizedTest
  @MethodSource({
    "io.github.depthmend.PaperCases#variants",
    "io.github.depthmend.PaperCases#extremes"
  })
  void agreesForAnyParameters(PaperModel model) {
    assertParity(TIGHT.withPaperModel(model), SMALL.depth(), SMALL.guide());
    assertParity(TIGHT.withPaperModel(model), SMALL.withHoles().depth(), SMALL.guide());
  }

  @Test
  void agreesWithConfidenceAndAGreyGuide() {
    assertParity(TIGHT, SMALL.depthWithConfidence(), SMALL.greyGuide());
  }

  @Test
  void agreesOnTheRangeAndOnWhenToStop() {
    Options defaults = Options.of(Preset.PAPER).withSolverTolerance(1e-4);
    assertParity(defaults, SMALL.depth(), SMALL.guide());
  }

  @Test
  void anyNumberOfThreadsGivesTheSameBits() {
    TestFrame frame = TestFrame.of(9, 35, 18, 70).withHoles();
    for (InstructionSet set : Backends.instructionSets()) {
      Options options = Options.of(Preset.PAPER).withIterations(2).withInstructionSet(set);
      Restoration serial = frame.restore(options.withThreads(1));
      for (int threads : new int[] {2, 3, 7}) {
        Restoration threaded = frame.restore(options.withThreads(threads));
        assertThat(threaded.depth().toFloatArray()).isEqualTo(serial.depth().toFloatArray());
        assertThat(threaded.bandwidth().toFloatArray())
            .isEqualTo(serial.bandwidth().toFloatArray());
      }
    }
  }

  private static void assertParity(Options options, DepthMap depth, Guide guide) {
    Restoration expected = TestFrame.restore(options.withBackend(Backend.JAVA), depth, guide);
    for (InstructionSet set : Backends.instructionSets()) {
      Restoration actual = TestFrame.restore(options.withInstructionSet(set), depth, guide);
      assertThat(actual.summary().instructionSet()).contains(set);
      assertThat(actual.summary().iterations()).isEqualTo(expected.summary().iterations());
      assertThat(actual.summary().stopReason()).isEqualTo(expected.summary().stopReason());
      if (expected.summary().missingShare() > 0) {
        // Holes start from the accurate preset, and can agree no better than it does.
        LearnedParityTest.assertClose("depth on " + set, actual.depth(), expected.depth());
        LearnedParityTest.assertClose(
            "bandwidth on " + set, actual.bandwidth(), expected.bandwidth());
      } else {
        assertClose("depth on " + set, actual.depth(), expected.depth());
        assertClose("bandwidth on " + set, actual.bandwidth(), expected.bandwidth());
      }
    }
  }

  /** The energy is not convex, so rounding can grow at a few pixels on an edge. */
  private static void assertClose(String what, DepthMap actual, DepthMap expected) {
    Differences levels = Differences.between(actual.toFloatArray(), expected.toFloatArray());
    assertThat(levels.mean()).as("mean of " + what).isLessThan(0.002);
    assertThat(levels.percentile(99)).as("99th percentile of " + what).isLessThan(0.02);
  }
}
