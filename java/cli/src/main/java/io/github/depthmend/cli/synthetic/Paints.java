package io.github.depthmend.cli.synthetic;

import java.util.function.UnaryOperator;

/** Colours over a solid's unit shape. Their edges are texture: none is an edge in depth. */
final class Paints {
  private Paints() {}

  static UnaryOperator<Vector> plain(int rgb) {
    Vector color = Vector.color(rgb);
    return p -> color;
  }

  static UnaryOperator<Vector> wood(int rgb) {
    Vector color = Vector.color(rgb);
    return p -> color.times(1 + 0.1 * Math.sin(31 * p.z() + 2 * Math.sin(4 * p.x() + 9 * p.z())));
  }

  /** Rings along a ball's or tube's axis. */
  static UnaryOperator<Vector> bands(int count, int first, int second) {
    return p -> Vector.color(isEven(count * (p.y() + 1) / 2) ? first : second);
  }

  /** Segments around a ball's axis. */
  static UnaryOperator<Vector> segments(int... colors) {
    return p -> {
      double turn = Math.atan2(p.x(), p.z()) / (2 * Math.PI) + 0.5;
      return Vector.color(colors[(int) (turn * colors.length) % colors.length]);
    };
  }

  static UnaryOperator<Vector> tiles(int count) {
    return p -> {
      double u = count * (p.x() + 1) / 2;
      double v = count * (p.z() + 1) / 2;
      if (u % 1 < 0.025 || v % 1 < 0.025) {
        return Vector.color(0x77706a);
      }
      double shade = 1 + 0.07 * Math.sin(12.9 * Math.floor(u) + 78.2 * Math.floor(v));
      return Vector.color(isEven(u) == isEven(v) ? 0xdcd3c3 : 0xa9a296).times(shade);
    };
  }

  static UnaryOperator<Vector> wallpaper(int stripes, int first, int second) {
    return p -> Vector.color(isEven(stripes * (p.x() + 1) / 2) ? first : second);
  }

  /** A sun over two ranges of hills, in a white mount. */
  static Vector poster(Vector p) {
    double x = p.x();
    double y = p.y();
    int rgb;
    if (Math.abs(x) > 0.92 || Math.abs(y) > 0.88) {
      rgb = 0xf6f3ec;
    } else if (y < -0.45 + 0.16 * Math.sin(3.4 * x + 2)) {
      rgb = 0x24505c;
    } else if (y < -0.1 + 0.22 * Math.sin(4 * x)) {
      rgb = 0x4f8a8b;
    } else {
      rgb = Math.hypot(1.45 * (x + 0.35), y - 0.25) < 0.36 ? 0xe2572f : 0xf3c98b;
    }
    return Vector.color(rgb);
  }

  static Vector carton(Vector p) {
    boolean tape = Math.abs(p.x()) < 0.14 && p.y() > 0.35;
    boolean label = Math.abs(p.x() - 0.45) < 0.3 && Math.abs(p.y() + 0.4) < 0.22;
    return Vector.color(label ? 0xf4f1ea : tape ? 0x8d6537 : 0xc79c63);
  }

  private static boolean isEven(double value) {
    return (int) value % 2 == 0;
  }
}
