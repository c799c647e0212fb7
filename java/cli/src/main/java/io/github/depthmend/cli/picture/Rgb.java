package io.github.depthmend.cli.picture;

/** Colours packed as {@code 0xRRGGBB}. */
final class Rgb {
  private Rgb() {}

  static int of(double red, double green, double blue) {
    return level(red) << 16 | level(green) << 8 | level(blue);
  }

  static int red(int rgb) {
    return rgb >> 16 & 0xff;
  }

  static int green(int rgb) {
    return rgb >> 8 & 0xff;
  }

  static int blue(int rgb) {
    return rgb & 0xff;
  }

  static int mix(int from, int to, double share) {
    return of(
        red(from) + share * (red(to) - red(from)),
        green(from) + share * (green(to) - green(from)),
        blue(from) + share * (blue(to) - blue(from)));
  }

  private static int level(double value) {
    return (int) Math.max(0, Math.min(255, value + 0.5));
  }
}
