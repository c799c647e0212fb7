package io.github.depthmend;

import io.github.depthmend.internal.pixels.Format;

/** The order of the bytes of one guide pixel. Alpha is ignored. */
public enum PixelLayout {
  /** One byte of brightness. */
  GREY(Format.UINT8),
  /** Red, green, blue. */
  RGB(Format.RGB),
  /** Blue, green, red, as in OpenCV. */
  BGR(Format.BGR),
  /** Red, green, blue, alpha. */
  RGBA(Format.RGBA),
  /** Blue, green, red, alpha. */
  BGRA(Format.BGRA);

  final Format format;
  final int bytes;

  PixelLayout(Format format) {
    this.format = format;
    this.bytes = format.elements;
  }
}
