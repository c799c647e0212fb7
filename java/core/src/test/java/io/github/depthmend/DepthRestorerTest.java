package io.github.depthmend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** A restorer's life, with each preset on each back end. */
@ParameterizedClass
@MethodSource("io.github.depthmend.Backends#everyPreset")
class DepthRestorerTest {
  private static final TestFrame FRAME = TestFrame.of(12, 10, 24, 20);

  private final Options options;
  private final DepthRestorer restorer;

  DepthRestorerTest(Options preset) {
    options = preset.withIterations(2).withThreads(2);
    restorer = DepthRestorer.create(options);
  }

  @AfterEach
  void close() {
    restorer.close();
  }

  private Restoration restore(TestFrame frame) {
    return restorer.restore(frame.depth(), frame.guide());
  }

  private void restoreWith(ProgressListener listener) {
    restorer.restore(FRAME.depth(), FRAME.guide(), listener);
  }

  private void assertStillUsable() {
    assertThat(restore(FRAME).depth().toFloatArray()).isEqualTo(FRAME.restored(options));
  }

  @Test
  void theResultDescribesItself() {
    Restoration result = restore(FRAME.edit((x, y, sample) -> x < 3 ? 0 : sample));
    for (DepthMap map : List.of(result.depth(), result.bandwidth())) {
      assertThat(new int[] {map.width(), map.height()}).containsExactly(24, 20);
      assertThat(map.get(23, 19)).isPositive().isFinite();
    }
    Summary summary = result.summary();
    assertThat(summary.preset()).isEqualTo(options.preset());
    assertThat(summary.backend()).isEqualTo(options.backend());
    assertThat(summary.missingShare()).isEqualTo(0.25);
    assertThat(summary.solverSteps()).isPositive();
    assertThat(summary.assemblySeconds() + summary.solverSeconds())
        .isPositive()
        .isLessThanOrEqualTo(summary.totalSeconds());
    assertThat(summary.toString()).containsIgnoringCase(options.preset().name());
  }

  @Test
  void earlierFramesLeaveNoTrace() {
    Restoration first = restore(FRAME);
    for (TestFrame frame :
        List.of(
            TestFrame.of(20, 18, 40, 36).withHoles(),
            TestFrame.of(7, 6, 21, 18),
            FRAME.withHoles().flip(true),
            FRAME)) {
      assertThat(restore(frame).depth().toFloatArray()).isEqualTo(frame.restored(options));
    }
    restorer.close();
    assertThat(first.depth().toFloatArray()).isEqualTo(FRAME.restored(options));
  }

  @Test
  void progressRisesFromZeroToOne() {
    List<Double> fractions = new ArrayList<>();
    restoreWith(fractions::add);
    assertThat(fractions).isSorted().startsWith(0.0).endsWith(1.0).anyMatch(f -> f > 0 && f < 1);
  }

  @Test
  void aListenerCanCancelMidway() {
    ProgressListener impatient =
        new ProgressListener() {
          private double done;

          @Override
          public void onProgress(double fraction) {
            assertThat(done).as("progress after cancelling").isZero();
            done = fraction;
          }

          @Override
          public boolean isCancelled() {
            return done > 0;
          }
        };
    assertThatExceptionOfType(CancellationException.class).isThrownBy(() -> restoreWith(impatient));
    assertStillUsable();
  }

  @Test
  void anInterruptCancelsAndStaysSet() {
    Thread.currentThread().interrupt();
    try {
      assertThatExceptionOfType(CancellationException.class).isThrownBy(() -> restore(FRAME));
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
    assertStillUsable();
  }

  @Test
  void aListenersExceptionReachesTheCaller() {
    RuntimeException own = new UnsupportedOperationException();
    ProgressListener failing =
        fraction -> {
          if (fraction > 0) {
            throw own;
          }
        };
    assertThatThrownBy(() -> restoreWith(failing)).isSameAs(own);
    assertStillUsable();
  }

  @Test
  void aListenerCannotUseOrCloseItsRestorer() {
    for (ProgressListener meddler :
        List.<ProgressListener>of(fraction -> restorer.close(), fraction -> restore(FRAME))) {
      assertThatIllegalStateException()
          .isThrownBy(() -> restoreWith(meddler))
          .withMessageContaining("listener");
    }
    assertStillUsable();
  }

  @Test
  void useAfterCloseIsRefused() {
    restorer.close();
    assertThatIllegalStateException()
        .isThrownBy(() -> restore(FRAME))
        .withMessageContaining("closed");
  }

  @Test
  void framesThatCannotBeRestoredNameTheCause() {
    assertRefused(TestFrame.of(12, 12, 48, 24), "aspect ratios differ");
    assertRefused(TestFrame.of(24, 20, 12, 10), "swapped");
    assertRefused(TestFrame.of(2, 2, 100, 100), "above 32");
    assertRefused(FRAME.edit((x, y, sample) -> x % 2 == 0 ? 0 : Double.NaN), "no valid sample");
    assertStillUsable();
  }

  private void assertRefused(TestFrame frame, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> restore(frame))
        .withMessageContaining(cause);
  }

  @Test
  void sizesThatDifferOnlyByRoundingAreAccepted() {
    assertThat(restore(TestFrame.of(4, 4, 39, 25)).depth().width()).isEqualTo(39);
    assertThat(restore(TestFrame.of(5, 3, 33, 31)).depth().width()).isEqualTo(33);
  }

  @Test
  void threadsWithTheirOwnOrOneSharedRestorerGetTheSerialResult() throws Exception {
    List<Callable<float[]>> tasks = new ArrayList<>();
    for (int i = 0; i < 16; i++) {
      TestFrame frame = TestFrame.of(4 + i, 17, 8 + 2 * i, 34);
      boolean shared = i % 4 == 0;
      tasks.add(() -> shared ? restore(frame).depth().toFloatArray() : frame.restored(options));
    }
    ExecutorService pool = Executors.newFixedThreadPool(8);
    List<Future<float[]>> results = pool.invokeAll(tasks);
    pool.shutdown();
    for (int i = 0; i < tasks.size(); i++) {
      assertThat(results.get(i).get()).isEqualTo(tasks.get(i).call());
    }
  }
}
