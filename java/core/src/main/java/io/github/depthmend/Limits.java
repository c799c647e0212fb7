package io.github.depthmend;

import io.github.depthmend.internal.validation.FrameSizes;

/** The sizes that can be restored. They are methods because a later version may raise them. */
public final class Limits {
  private Limits() {}

  /** {@return the largest width or height of an image} */
  public static int maxSide() {
    return FrameSizes.MAX_SIDE;
  }

  /** {@return the most pixels in an image} */
  public static long maxPixels() {
    return FrameSizes.MAX_PIXELS;
  }

  /** {@return how many times wider than its depth map a guide may be} */
  public static int maxRatio() {
    return FrameSizes.MAX_RATIO;
  }

  /**
   * Tells whether one ratio explains both sides, given that each side of the smaller image may have
   * been rounded up or down, or the two aspect ratios differ by less than 1%.
   *
   * @param depthWidth the depth map's width
   * @param depthHeight the depth map's height
   * @param guideWidth the guide's width
   * @param guideHeight the guide's height
   * @return whether the two can show the same view
   */
  public static boolean sameAspect(
      int depthWidth, int depthHeight, int guideWidth, int guideHeight) {
    return FrameSizes.sameAspect(depthWidth, depthHeight, guideWidth, guideHeight);
  }
}
