package io.github.depthmend.io.internal;

import java.awt.Rectangle;
import java.nio.ByteBuffer;
import java.util.Map;

/** The strips or tiles of a TIFF's page: for each plane in turn, and in that row by row. */
final class TiffParts {
  private static final int STRIP_OFFSETS = 273;
  private static final int STRIP_ROWS = 278;
  private static final int STRIP_BYTES = 279;
  private static final int TILE_WIDTH = 322;
  private static final int TILE_HEIGHT = 323;
  private static final int TILE_OFFSETS = 324;
  private static final int TILE_BYTES = 325;

  final boolean tiled;
  final Header size;
  final int inPlane;
  private final TiffDirectory fields;
  private final int across;
  private final int offsets;
  private final int lengths;

  TiffParts(TiffDirectory fields, Header page) throws FormatException {
    this.fields = fields;
    tiled = fields.has(TILE_WIDTH);
    size =
        tiled
            ? Header.of(fields.element(TILE_WIDTH, 0), fields.element(TILE_HEIGHT, 0), 0)
            : Header.of(
                page.width(), Math.min(fields.get(STRIP_ROWS, page.height()), page.height()), 0);
    across = (page.width() + size.width() - 1) / size.width();
    inPlane = across * ((page.height() + size.height() - 1) / size.height());
    offsets = fields.has(TILE_OFFSETS) ? TILE_OFFSETS : STRIP_OFFSETS;
    lengths = fields.has(TILE_BYTES) ? TILE_BYTES : STRIP_BYTES;
  }

  /** It may reach past the page. */
  Rectangle area(int part) {
    int place = part % inPlane;
    return new Rectangle(
        place % across * size.width(), place / across * size.height(), size.width(), size.height());
  }

  /** GDAL leaves out those that hold no data. */
  boolean isLeftOut(int part) throws FormatException {
    return fields.has(lengths)
        && fields.element(lengths, part) == 0
        && fields.element(offsets, part) == 0;
  }

  ByteBuffer data(int part, long rawBytes) throws FormatException {
    long length = fields.has(lengths) ? fields.element(lengths, part) : rawBytes;
    return Bytes.slice(fields.file(), fields.element(offsets, part), length);
  }

  /**
   * The fields that list these parts. The first that is there stands in for those that are left
   * out, and none is returned if there is no such one.
   */
  Map<Integer, long[]> listing(int first, int count) throws FormatException {
    int standIn = first;
    while (standIn < first + count && isLeftOut(standIn)) {
      standIn++;
    }
    if (standIn == first + count) {
      return Map.of();
    }
    long[] starts = new long[count];
    long[] sizes = new long[fields.has(lengths) ? count : 0];
    for (int i = 0; i < count; i++) {
      int part = isLeftOut(first + i) ? standIn : first + i;
      starts[i] = fields.element(offsets, part);
      if (sizes.length > 0) {
        sizes[i] = fields.element(lengths, part);
      }
    }
    return Map.of(offsets, starts, lengths, sizes);
  }
}
