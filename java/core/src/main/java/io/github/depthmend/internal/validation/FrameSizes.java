package io.github.depthmend.internal.validation;

/** The rules for the sizes of a depth map and its guide. */
public final class FrameSizes {
  public static final int MAX_SIDE = 65535;
  public static final long MAX_PIXELS = 1L << 28;
  public static final int MAX_RATIO = 32;

  private FrameSizes() {}

  public static void requireImage(String what, int width, int height) {
    if (width < 1 || height < 1) {
      throw new IllegalArgumentException(
          "The %s is %s x %s, but must be at least 1 x 1.".formatted(what, width, height));
    }
    if (Math.max(width, height) > MAX_SIDE || (long) width * height > MAX_PIXELS) {
      throw new IllegalArgumentException(
          "The %s is %s x %s, but the limits are %s pixels a side and %s in all."
              .formatted(what, width, height, MAX_SIDE, MAX_PIXELS));
    }
  }

  public static void requirePair(int depthWidth, int depthHeight, int guideWidth, int guideHeight) {
    requireImage("depth map", depthWidth, depthHeight);
    requireImage("guide", guideWidth, guideHeight);
    String problem;
    if (!sameAspect(depthWidth, depthHeight, guideWidth, guideHeight)) {
      problem = "their aspect ratios differ. Crop both to the same view";
    } else if (depthWidth > guideWidth || depthHeight > guideHeight) {
      problem = "the guide is the smaller. Check that they are not swapped, or enlarge the guide";
    } else if (guideWidth >= MAX_RATIO * (depthWidth + 1)
        || guideHeight >= MAX_RATIO * (depthHeight + 1)) {
      problem = "the ratio is above " + MAX_RATIO + ". Use a smaller guide";
    } else {
      return;
    }
    throw new IllegalArgumentException(
        "The depth map is %s x %s and the guide %s x %s: %s."
            .formatted(depthWidth, depthHeight, guideWidth, guideHeight, problem));
  }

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
