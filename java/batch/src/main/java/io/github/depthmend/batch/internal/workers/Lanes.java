package io.github.depthmend.batch.internal.workers;

import io.github.depthmend.DepthRestorer;
import io.github.depthmend.NativeSupport;
import io.github.depthmend.Options;
import io.github.depthmend.batch.internal.plan.FrameSource;
import io.github.depthmend.batch.internal.plan.Spread;
import io.github.depthmend.frame.internal.text.BadInputException;
import java.io.IOException;
import java.util.List;

/**
 * How many frames are restored at once, and on how many threads each. One thread a frame is the
 * fastest, as decoding and encoding have no use for more; memory may allow fewer frames than that.
 */
public record Lanes(int count, int threadsEach) {
  private static final int SAMPLES = 8;

  /** For each pixel: the files, their decoded forms, and the result's encoding. */
  private static final int FILE_BYTES = 32;

  /** A stream also has a frame that is read ahead, one that is written behind, and its history. */
  private static final int STREAM_BYTES = 128;

  public static Lanes choose(
      Options options, boolean temporal, List<Clip> clips, FrameSource source) {
    long pixels = 1;
    for (Clip clip : Spread.over(clips, SAMPLES)) {
      try {
        pixels = Math.max(pixels, source.guidePixels(clip.frames().get(0)));
      } catch (IOException | BadInputException unreadable) {
        // Its own turn will name the cause.
      }
    }
    try (DepthRestorer restorer = DepthRestorer.create(options)) {
      @SuppressWarnings("deprecation") // It is deprecated for others.
      long fitting = restorer.framesThatFit((int) pixels, 1, temporal ? STREAM_BYTES : FILE_BYTES);
      return share(
          options.threads().orElse(NativeSupport.defaultThreads()),
          Math.min(clips.size(), fitting));
    }
  }

  static Lanes share(int threads, long mostFrames) {
    int count = (int) Math.max(1, Math.min(threads, mostFrames));
    return new Lanes(count, threads / count);
  }
}
