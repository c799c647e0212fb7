package io.github.depthmend.cli.synthetic;

/** A point or direction in metres with y up, or a linear colour. */
record Vector(double x, double y, double z) {
  /** The linear colour of {@code 0xRRGGBB}, for a gamma of 2. */
  static Vector color(int rgb) {
    Vector encoded = new Vector(rgb >> 16, rgb >> 8 & 0xff, rgb & 0xff).times(1 / 255.0);
    return encoded.times(encoded);
  }

  Vector plus(Vector other) {
    return new Vector(x + other.x, y + other.y, z + other.z);
  }

  Vector minus(Vector other) {
    return new Vector(x - other.x, y - other.y, z - other.z);
  }

  Vector times(double factor) {
    return new Vector(x * factor, y * factor, z * factor);
  }

  Vector times(Vector other) {
    return new Vector(x * other.x, y * other.y, z * other.z);
  }

  double dot(Vector other) {
    return x * other.x + y * other.y + z * other.z;
  }

  Vector cross(Vector other) {
    return new Vector(
        y * other.z - z * other.y, z * other.x - x * other.z, x * other.y - y * other.x);
  }

  double length() {
    return Math.sqrt(dot(this));
  }

  Vector unit() {
    return times(1 / length());
  }

  /** Turned about the vertical axis, from x towards z. */
  Vector turned(double degrees) {
    double cos = Math.cos(Math.toRadians(degrees));
    double sin = Math.sin(Math.toRadians(degrees));
    return new Vector(cos * x - sin * z, y, sin * x + cos * z);
  }
}
