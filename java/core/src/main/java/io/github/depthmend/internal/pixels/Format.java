package io.github.depthmend.internal.pixels;

/** How the elements of a buffer make a pixel. Alpha is ignored. */
public enum Format {
  FLOAT(1, Float.BYTES),
  /** As a guide, grey. */
  UINT8(1, 1),
  UINT16(1, Short.BYTES),
  RGB(3, 1),
  BGR(3, 1),
  RGBA(4, 1),
  BGRA(4, 1),
  /** An int of 0xAARRGGBB. */
  PACKED_RGB(1, Integer.BYTES);

  /** In one pixel. */
  public final int elements;

  public final int elementBytes;

  Format(int elements, int elementBytes) {
    this.elements = elements;
    this.elementBytes = elementBytes;
  }
}
