package io.github.depthmend.batch;

import com.sun.management.OperatingSystemMXBean;
import io.github.depthmend.Backend;
import io.github.depthmend.NativeSupport;
import io.github.depthmend.Options;
import io.github.depthmend.Preset;
import io.github.depthmend.batch.plan.FramePaths;
import io.github.depthmend.frame.BadInputException;
import io.github.depthmend.io.ImageFile;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.List;

/**
 * How many frames are restored at once, and on how many threads each. One thread a frame is the
 * fastest, as decoding and encoding have no use for more; memory may allow fewer frames than that.
 */
record Lanes(int count, int threadsEach) {
  private static final int SAMPLES = 8;

  static Lanes choose(Options options, List<FramePaths> frames, FrameWorker.Source source) {
    int threads = options.threads().orElse(Runtime.getRuntime().availableProcessors());
    long pixels = 1;
    for (FramePaths frame : SteadyNoise.spread(frames, SAMPLES)) {
      try {
        ImageFile guide = source.open(frame.guide());
        pixels = Math.max(pixels, (long) guide.width() * guide.height());
      } catch (IOException | BadInputException unreadable) {
        // Its own turn will name the cause.
      }
    }
    boolean inJava = options.backend() == Backend.JAVA || !NativeSupport.isAvailable();
    long side = 2L * options.paperModel().radius() + 1;
    long solver = options.preset() == Preset.PAPER ? 2 * side * side + 64 : 128;
    // Bytes a pixel: the files, their decoded forms, the result, and its encoding.
    long heap = 48 + (inJava ? Math.max(2 * solver, 480) : 0);
    long byHeap = Runtime.getRuntime().maxMemory() / (heap * pixels);
    long bySystem = systemMemory() / 2 / ((heap + (inJava ? 0 : solver)) * pixels);
    return share(threads, Math.min(frames.size(), Math.min(byHeap, bySystem)));
  }

  static Lanes share(int threads, long mostFrames) {
    int count = (int) Math.max(1, Math.min(threads, mostFrames));
    return new Lanes(count, threads / count);
  }

  /** This honours a container's limit. */
  private static long systemMemory() {
    return ManagementFactory.getOperatingSystemMXBean() instanceof OperatingSystemMXBean system
        ? system.getTotalMemorySize()
        : Long.MAX_VALUE;
  }
}
