package io.github.depthmend.io;

import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What is done to a stored guide so that it lines up with its depth map: EXIF's eight cases. */
public enum Orientation {
  /** Left as stored. */
  AS_STORED(1, "as stored"),
  /** Mirrored left to right. */
  MIRRORED(2, "mirrored left to right"),
  /** Turned by half a circle. */
  ROTATED_180(3, "turned by 180 degrees"),
  /** Mirrored top to bottom. */
  FLIPPED(4, "mirrored top to bottom"),
  /** Mirrored about the diagonal through the top left corner. */
  TRANSPOSED(5, "transposed"),
  /** Turned a quarter clockwise. */
  ROTATED_90(6, "turned 90 degrees clockwise"),
  /** Mirrored about the diagonal through the top right corner. */
  TRANSVERSED(7, "transposed and turned by 180 degrees"),
  /** Turned a quarter anticlockwise. */
  ROTATED_270(8, "turned 90 degrees anticlockwise");

  private final int exifValue;
  private final String description;

  Orientation(int exifValue, String description) {
    this.exifValue = exifValue;
    this.description = description;
  }

  /**
   * {@return the orientation with an EXIF value}
   *
   * @param exifValue 1 to 8
   */
  public static Orientation ofExif(int exifValue) {
    if (exifValue < 1 || exifValue > 8) {
      throw new IllegalArgumentException(
          "The orientation is " + exifValue + ", but must be from 1 to 8.");
    }
    return values()[exifValue - 1];
  }

  /** {@return the EXIF value, 1 to 8} */
  public int exifValue() {
    return exifValue;
  }

  String description() {
    return description;
  }

  int width(int storedWidth, int storedHeight) {
    return exifValue > 4 ? storedHeight : storedWidth;
  }

  int height(int storedWidth, int storedHeight) {
    return exifValue > 4 ? storedWidth : storedHeight;
  }

  /** Returns the turn after which an image with this tag lies like one stored with another. */
  Orientation relativeTo(Orientation other) {
    return Stream.of(values())
        .filter(
            turn -> IntStream.range(0, 4).allMatch(i -> turn.corner(other.corner(i)) == corner(i)))
        .findFirst()
        .orElseThrow();
  }

  private int corner(int turned) {
    return source(turned % 2, turned / 2, 2, 2);
  }

  /** Returns the index of the stored pixel that lands on a position of the turned image. */
  int source(int x, int y, int storedWidth, int storedHeight) {
    int right = storedWidth - 1;
    int bottom = storedHeight - 1;
    return switch (this) {
      case AS_STORED -> y * storedWidth + x;
      case MIRRORED -> y * storedWidth + right - x;
      case ROTATED_180 -> (bottom - y) * storedWidth + right - x;
      case FLIPPED -> (bottom - y) * storedWidth + x;
      case TRANSPOSED -> x * storedWidth + y;
      case ROTATED_90 -> (bottom - x) * storedWidth + y;
      case TRANSVERSED -> (bottom - x) * storedWidth + right - y;
      case ROTATED_270 -> x * storedWidth + right - y;
    };
  }
}
