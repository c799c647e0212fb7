package io.github.depthmend.internal.jni;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.depthmend.Backends;
import io.github.depthmend.Options;
import io.github.depthmend.Preset;
import io.github.depthmend.internal.Engine;
import io.github.depthmend.internal.Frame;
import io.github.depthmend.internal.MethodOptions;
import io.github.depthmend.internal.StepOptions;
import io.github.depthmend.internal.Targets;
import io.github.depthmend.internal.pixels.Format;
import io.github.depthmend.internal.pixels.Image;
import java.io.IOException;
import java.nio.ByteBuffer;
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
  private static final MethodOptions FAST =
      Backends.methodOptions(Options.of(Preset.FAST).withThreads(2));

  @Test
  void libraryLoads() {
    assertThat(NativeEngine.loadFailure()).isEmpty();
    assertThat(NativeEngine.instructionSets()).isNotEmpty();
  }

  @Test
  void reusedBuffersKeepNothingOfEarlierFrames() {
    try (Engine engine = newEngine()) {
      for (Frame input :
          List.of(frame(8, true), frame(40, false), frame(12, true), frame(12, false))) {
        assertThat(restore(engine, input, fraction -> {})).isEqualTo(restoreAlone(input));
      }
    }
  }

  @Test
  void whateverTheListenerThrowsComesBackAndTheEngineStaysUsable() {
    Frame input = frame(16, false);
    try (Engine engine = newEngine()) {
      for (Throwable thrown :
          List.of(new IllegalStateException(), new AssertionError(), new IOException())) {
        DoubleConsumer listener =
            fraction -> {
              if (fraction > 0) {
                NativeEngineTest.<RuntimeException>throwAnything(thrown);
              }
            };
        assertThatThrownBy(() -> restore(engine, input, listener)).isSameAs(thrown);
        assertThat(restore(engine, input, fraction -> {})).isEqualTo(restoreAlone(input));
      }
    }
  }

  @Test
  void listenerMayUseAnotherEngine() {
    Frame input = frame(8, false);
    List<Double> fractions = new ArrayList<>();
    try (Engine engine = newEngine()) {
      restore(
          engine,
          input,
          fraction -> {
            restoreAlone(input);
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
      Frame input, CountDownLatch inside, CompletableFuture<Void> allInside) {
    return () -> {
      Thread caller = Thread.currentThread();
      try (Engine engine = newEngine()) {
        DoubleConsumer listener =
            fraction -> {
              assertThat(Thread.currentThread()).isSameAs(caller);
              inside.countDown();
              allInside.join();
            };
        return restore(engine, input, listener);
      }
    };
  }

  @Test
  void nativeErrorsKeepTheirMessage() {
    Frame input = frame(4, false);
    Arrays.fill((float[]) input.depth().buffer().array(), Float.NaN);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> restoreAlone(input))
        .withMessageContaining("valid sample");
  }

  @Test
  void closedEngineRefusesWork() {
    Engine engine = newEngine();
    engine.close();
    engine.close();
    assertThatIllegalStateException()
        .isThrownBy(() -> restore(engine, frame(4, false), fraction -> {}));
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void memoryIsFreedOnCloseAndWhenAnEngineIsForgotten() throws Exception {
    // Its result is too large for malloc to keep when it is freed.
    Frame input = frame(750, false);
    long resultBytes = 4L * input.width() * input.height();

    Engine engine = newEngine();
    restore(engine, input, fraction -> {});
    long whileOpen = addressSpace();
    engine.close();
    assertThat(addressSpace()).isLessThan(whileOpen - resultBytes);

    long[] whileInUse = {0};
    restore(newEngine(), input, fraction -> whileInUse[0] = addressSpace());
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

  private static Engine newEngine() {
    return NativeEngine.create(FAST, StepOptions.DEFAULTS, false);
  }

  private static float[] restore(Engine engine, Frame frame, DoubleConsumer listener) {
    float[] depth = new float[frame.width() * frame.height()];
    engine.process(
        frame, new Targets(Image.ofFloats(frame.width(), frame.height(), depth), null), listener);
    return depth;
  }

  private static float[] restoreAlone(Frame input) {
    try (Engine engine = newEngine()) {
      return restore(engine, input, fraction -> {});
    }
  }

  /** Random square samples with a guide four times as wide. */
  private static Frame frame(int side, boolean withConfidence) {
    Random random = new Random(side);
    float[] samples = new float[side * side];
    float[] confidence = new float[samples.length];
    for (int i = 0; i < samples.length; i++) {
      samples[i] = 100 + 20 * random.nextFloat();
      confidence[i] = random.nextFloat();
    }
    byte[] guide = new byte[16 * 3 * samples.length];
    random.nextBytes(guide);
    return new Frame(
        Image.ofFloats(side, side, samples),
        withConfidence ? Image.ofFloats(side, side, confidence) : null,
        Image.packed(4 * side, 4 * side, Format.RGB, ByteBuffer.wrap(guide)),
        4 * side,
        4 * side,
        null,
        false,
        null);
  }

  @SuppressWarnings("unchecked")
  private static <T extends Throwable> void throwAnything(Throwable thrown) throws T {
    throw (T) thrown;
  }
}
