package io.github.depthmend.internal.jni;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.depthmend.Options;
import io.github.depthmend.Preset;
import io.github.depthmend.internal.Engine;
import io.github.depthmend.internal.Plane;
import io.github.depthmend.internal.Problem;
import io.github.depthmend.internal.Solution;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.DoubleConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

@Timeout(120)
class NativeEngineTest {
  private static final Options FAST = Options.of(Preset.FAST).withThreads(2);

  @Test
  void libraryLoads() {
    assertThat(NativeEngine.loadFailure()).isEmpty();
    assertThat(NativeEngine.instructionSets()).isNotEmpty();
  }

  @Test
  void reusedBuffersKeepNothingOfEarlierFrames() {
    try (Engine engine = NativeEngine.create()) {
      for (Problem problem :
          List.of(frame(8, true), frame(40, false), frame(12, true), frame(12, false))) {
        assertThat(depthOf(engine.restore(problem, fraction -> {})))
            .isEqualTo(restoreAlone(problem));
      }
    }
  }

  @Test
  void whateverTheListenerThrowsComesBackAndTheEngineStaysUsable() {
    Problem problem = frame(16, false);
    try (Engine engine = NativeEngine.create()) {
      for (Throwable thrown :
          List.of(new IllegalStateException(), new AssertionError(), new IOException())) {
        DoubleConsumer listener =
            fraction -> {
              if (fraction > 0) {
                NativeEngineTest.<RuntimeException>throwAnything(thrown);
              }
            };
        assertThatThrownBy(() -> engine.restore(problem, listener)).isSameAs(thrown);
        assertThat(depthOf(engine.restore(problem, fraction -> {})))
            .isEqualTo(restoreAlone(problem));
      }
    }
  }

  @Test
  void listenerMayUseAnotherEngine() {
    Problem problem = frame(8, false);
    List<Double> fractions = new ArrayList<>();
    try (Engine engine = NativeEngine.create()) {
      engine.restore(
          problem,
          fraction -> {
            restoreAlone(problem);
            fractions.add(fraction);
          });
    }
    assertThat(fractions).isSorted().startsWith(0.0).endsWith(1.0);
  }

  @Test
  void moreCallsThanJavaCppHasCallbacksEachReachTheirOwnListener() throws Exception {
    int calls = 24;
    CountDownLatch inside = new CountDownLatch(calls);
    CompletableFuture<Void> allInside = new CompletableFuture<>();
    ExecutorService pool = Executors.newFixedThreadPool(calls);
    try {
      List<Future<float[]>> results = new ArrayList<>();
      for (int i = 0; i < calls; i++) {
        results.add(pool.submit(callThatWaits(frame(8 + i, false), inside, allInside)));
      }
      inside.await();
      allInside.complete(null);
      for (int i = 0; i < calls; i++) {
        assertThat(results.get(i).get()).isEqualTo(restoreAlone(frame(8 + i, false)));
      }
    } finally {
      pool.shutdown();
    }
  }

  private static Callable<float[]> callThatWaits(
      Problem problem, CountDownLatch inside, CompletableFuture<Void> allInside) {
    return () -> {
      Thread caller = Thread.currentThread();
      try (Engine engine = NativeEngine.create()) {
        DoubleConsumer listener =
            fraction -> {
              assertThat(Thread.currentThread()).isSameAs(caller);
              inside.countDown();
              allInside.join();
            };
        return depthOf(engine.restore(problem, listener));
      }
    };
  }

  @Test
  void nativeErrorsKeepTheirMessage() {
    Problem problem = frame(4, false);
    Arrays.fill(problem.samples(), Float.NaN);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> restoreAlone(problem))
        .withMessageContaining("valid sample");
  }

  @Test
  void closedEngineRefusesWork() {
    Engine engine = NativeEngine.create();
    engine.close();
    engine.close();
    assertThatIllegalStateException()
        .isThrownBy(() -> engine.restore(frame(4, false), fraction -> {}));
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void memoryIsFreedOnCloseAndWhenAnEngineIsForgotten() throws Exception {
    // Its result is too large for malloc to keep when it is freed.
    Problem problem = frame(750, false);
    long resultBytes = 4L * problem.width() * problem.height();

    Engine engine = NativeEngine.create();
    engine.restore(problem, fraction -> {});
    long whileOpen = addressSpace();
    engine.close();
    assertThat(addressSpace()).isLessThan(whileOpen - resultBytes);

    long[] whileInUse = {0};
    NativeEngine.create().restore(problem, fraction -> whileInUse[0] = addressSpace());
    for (int i = 0; i < 100 && addressSpace() >= whileInUse[0] - resultBytes; i++) {
      System.gc();
      Thread.sleep(50);
    }
    assertThat(addressSpace()).isLessThan(whileInUse[0] - resultBytes);
  }

  /** Unlike resident memory, it does not follow the heap, which is reserved whole at the start. */
  private static long addressSpace() {
    try {
      return Files.readAllLines(Path.of("/proc/self/status")).stream()
          .filter(line -> line.startsWith("VmSize:"))
          .mapToLong(line -> 1024 * Long.parseLong(line.replaceAll("\\D", "")))
          .sum();
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }

  private static float[] depthOf(Solution solution) {
    return new Plane(solution.depth().limit(), 1, solution.depth()).toArray();
  }

  private static float[] restoreAlone(Problem problem) {
    try (Engine engine = NativeEngine.create()) {
      return depthOf(engine.restore(problem, fraction -> {}));
    }
  }

  /** Random square samples with a guide four times as wide. */
  private static Problem frame(int side, boolean withConfidence) {
    Random random = new Random(side);
    float[] samples = new float[side * side];
    float[] confidence = new float[samples.length];
    for (int i = 0; i < samples.length; i++) {
      samples[i] = 100 + 20 * random.nextFloat();
      confidence[i] = random.nextFloat();
    }
    byte[] guide = new byte[16 * 3 * samples.length];
    random.nextBytes(guide);
    return new Problem(
        FAST,
        side,
        side,
        samples,
        withConfidence ? confidence : null,
        4 * side,
        4 * side,
        3,
        guide);
  }

  @SuppressWarnings("unchecked")
  private static <T extends Throwable> void throwAnything(Throwable thrown) throws T {
    throw (T) thrown;
  }
}
