package io.github.depthmend.io.internal;

import java.nio.ShortBuffer;

/** Tells 16-bit samples that were written in the wrong byte order. */
public final class ByteOrderCheck {
  private static final int NEAR = 128;
  private static final int LEAST_VOTES = 8;

  private ByteOrderCheck() {}

  /**
   * Where a surface crosses a multiple of 256, both bytes of a sample change, yet its value barely
   * does. That holds in the true byte order alone, whatever the unit, so such neighbours vote.
   */
  public static boolean looksSwapped(Pixels pixels) {
    if (!(pixels.samples() instanceof ShortBuffer buffer)) {
      return false;
    }
    short[] samples = buffer.array();
    long crossings = 0;
    long stored = 0;
    long swapped = 0;
    for (int step : new int[] {pixels.channels(), pixels.channels() * pixels.width()}) {
      for (int i = step; i < samples.length; i++) {
        char a = (char) samples[i];
        char b = (char) samples[i - step];
        if (a != 0 && b != 0 && ((a ^ b) & 0xff) != 0 && ((a ^ b) & 0xff00) != 0) {
          crossings++;
          stored += Math.abs(a - b) < NEAR ? 1 : 0;
          swapped += Math.abs(Character.reverseBytes(a) - Character.reverseBytes(b)) < NEAR ? 1 : 0;
        }
      }
    }
    return swapped >= LEAST_VOTES && swapped > 8 * stored && swapped > crossings / 20;
  }

  /** Swaps 16-bit samples in place. */
  public static void swap(Pixels pixels) {
    if (pixels.samples() instanceof ShortBuffer buffer) {
      short[] samples = buffer.array();
      for (int i = 0; i < samples.length; i++) {
        samples[i] = Short.reverseBytes(samples[i]);
      }
    }
  }
}
