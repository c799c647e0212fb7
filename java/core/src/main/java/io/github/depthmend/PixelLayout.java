package io.github.depthmend;

/** The order of the bytes of one guide pixel. Alpha is ignored. */
public enum PixelLayout {
  /** One byte of brightness. */
  GREY(1, 0, 0),
  /** Red, green, blue. */
  RGB(3, 0, 2),
  /** Blue, green, red, as in OpenCV. */
  BGR(3, 2, 0),
  /** Red, green, blue, alpha. */
  RGBA(4, 0, 2),
  /** Blue, green, red, alpha. */
  BGRA(4, 2, 0);

  final int bytes;
  final int red;
  final int blue;

  PixelLayout(int bytes, int red, int blue) {
    this.bytes = bytes;
    this.red = red;
    this.blue = blue;
  }

  /** Without alpha. */
  int channels() {
    return Math.min(bytes, 3);
  }
}
