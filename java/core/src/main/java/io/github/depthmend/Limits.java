package io.github.depthmend;

/** The sizes that can be restored. They are methods because a later version may raise them. */
public final class Limits {
  private Limits() {}

  /** {@return the largest width or height of an image} */
  public static int maxSide() {
    return 65535;
  }

  /** {@return the most pixels in an image} */
  public static long maxPixels() {
    return 1L << 28;
  }

  /** {@return how many times wider than its depth map a guide may be} */
  public static int maxRatio() {
    return 32;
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
    if (Math.abs((double) depthWidth * guideHeight / depthHeight / guideWidth - 1) < 0.01) {
      return true;
    }
    if (depthWidth > guideWidth && depthHeight > guideHeight) {
      return roundsTo(guideWidth, guideHeight, depthWidth, depthHeight);
    }
    return roundsTo(depthWidth, depthHeight, guideWidth, guideHeight);
  }

  private static boolean roundsTo(long smallWidth, long smallHeight, long width, long height) {
    return (smallWidth - 1) * height < (smallHeight + 1) * width
        && (smallHeight - 1) * width < (smallWidth + 1) * height;
  }
}
