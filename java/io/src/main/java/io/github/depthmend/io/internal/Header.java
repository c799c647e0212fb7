package io.github.depthmend.io.internal;

import io.github.depthmend.Limits;

/**
 * What a file says of itself before any pixel is decoded.
 *
 * @param pixelBytes the heap that decoding one pixel takes, at most
 * @param orientation the EXIF value, 1 to 8
 */
public record Header(int width, int height, int pixelBytes, int orientation) {
  /** Checks the limits, so that no decoder's arithmetic on sizes can overflow. */
  static Header of(long width, long height, int pixelBytes) throws FormatException {
    if (width < 1 || height < 1) {
      throw FormatException.damaged("its header gives a size of " + width + " x " + height);
    }
    if (Math.max(width, height) > Limits.maxSide() || width * height > Limits.maxPixels()) {
      throw new FormatException(
          ("claims a size of %s x %s, but the limits are %s pixels a side and %s in all:"
                  + " check that it is not damaged, or crop it")
              .formatted(width, height, Limits.maxSide(), Limits.maxPixels()));
    }
    return new Header((int) width, (int) height, pixelBytes, 1);
  }

  Header withOrientation(long exifValue) {
    return new Header(
        width, height, pixelBytes, exifValue >= 1 && exifValue <= 8 ? (int) exifValue : 1);
  }

  public int pixels() {
    return width * height;
  }
}
