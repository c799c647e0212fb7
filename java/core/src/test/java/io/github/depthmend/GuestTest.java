package io.github.depthmend;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** What a restorer leaves in its host's JVM. */
class GuestTest {
  private static final TestFrame FRAME = TestFrame.of(160, 120, 320, 240).withHoles();
  private static final Options FAST = Options.of(Preset.FAST).withBackend(Backend.NATIVE);

  @Test
  void theCallersBuffersGiveTheSameResultAndNextToNoGarbage() {
    FloatBuffer depth =
        ByteBuffer.allocateDirect(4 * 160 * 120).asFloatBuffer().put(0, FRAME.samples);
    FloatBuffer result =
        ByteBuffer.allocateDirect(4 * 320 * 240).order(ByteOrder.nativeOrder()).asFloatBuffer();
    FloatBuffer bounds = FloatBuffer.allocate(320 * 240);
    FrameBuffers buffers =
        FrameBuffers.ofFloat(160, 120, depth, 160)
            .withGuide(
                320,
                240,
                PixelLayout.RGB,
                ByteBuffer.allocateDirect(FRAME.rgb.length).put(0, FRAME.rgb),
                960)
            .withResult(result)
            .withUncertainty(bounds);
    ThreadMXBean meter = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    try (DepthRestorer restorer = DepthRestorer.create(FAST)) {
      restorer.restore(buffers);
      long before = meter.getCurrentThreadAllocatedBytes();
      for (int frame = 0; frame < 10; frame++) {
        restorer.restore(buffers);
      }
      assertThat(meter.getCurrentThreadAllocatedBytes() - before).isLessThan(10 * 10_000);
    }
    Restoration expected = FRAME.restore(FAST);
    assertThat(result).isEqualTo(FloatBuffer.wrap(expected.depth().toFloatArray()));
    assertThat(bounds.array()).isEqualTo(expected.uncertainty().orElseThrow().toFloatArray());
  }

  /** Those that the JVM did not start have the name of the thread that made them. */
  private static long threadsNamed(String name) throws IOException {
    try (Stream<Path> tasks = Files.list(Path.of("/proc/self/task"))) {
      return tasks
          .filter(
              task -> {
                try {
                  return Files.readString(task.resolve("comm")).strip().equals(name);
                } catch (IOException ended) {
                  return false;
                }
              })
          .count();
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  @Timeout(60)
  void callingThreadsShareOneTeamWhichEndsWithTheRestorer() throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(6, work -> new Thread(work, "caller"));
    try {
      try (DepthRestorer restorer = DepthRestorer.create(FAST.withThreads(4))) {
        Callable<Integer> call =
            () -> restorer.restore(FRAME.depth(), FRAME.guide()).summary().threads();
        for (Future<Integer> threads : pool.invokeAll(Collections.nCopies(6, call))) {
          assertThat(threads.get()).isEqualTo(4);
        }
        assertThat(threadsNamed("caller")).isBetween(6L + 3, 6L + 4 + 8);
      }
      while (threadsNamed("caller") > 6) {
        Thread.sleep(10);
      }
    } finally {
      pool.shutdown();
    }
  }
}
