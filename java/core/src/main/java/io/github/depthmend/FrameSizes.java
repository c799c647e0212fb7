package io.github.depthmend;

/** The rules for the sizes of a depth map and its guide. */
final class FrameSizes {
  private FrameSizes() {}

  static void requireImage(String what, int width, int height) {
    if (width < 1 || height < 1) {
      throw new IllegalArgumentException(
          "The %s is %s x %s, but must be at least 1 x 1.".formatted(what, width, height));
    }
    if (Math.max(width, height) > Limits.maxSide() || (long) width * height > Limits.maxPixels()) {
      throw new IllegalArgumentException(
          "The %s is %s x %s, but the limits are %s pixels a side and %s in all."
              .formatted(what, width, height, Limits.maxSide(), Limits.maxPixels()));
    }
  }

  static void requirePair(int depthWidth, int depthHeight, int guideWidth, int guideHeight) {
    requireImage("depth map", depthWidth, depthHeight);
    requireImage("guide", guideWidth, guideHeight);
    String problem;
    if (!Limits.sameAspect(depthWidth, depthHeight, guideWidth, guideHeight)) {
      problem = "their aspect ratios differ. Crop both to the same view";
    } else if (depthWidth > guideWidth || depthHeight > guideHeight) {
      problem = "the guide is the smaller. Check that they are not swapped, or enlarge the guide";
    } else if (guideWidth >= Limits.maxRatio() * (depthWidth + 1)
        || guideHeight >= Limits.maxRatio() * (depthHeight + 1)) {
      problem = "the ratio is above " + Limits.maxRatio() + ". Use a smaller guide";
    } else {
      return;
    }
    throw new IllegalArgumentException(
        "The depth map is %s x %s and the guide %s x %s: %s."
            .formatted(depthWidth, depthHeight, guideWidth, guideHeight, problem));
  }
}
