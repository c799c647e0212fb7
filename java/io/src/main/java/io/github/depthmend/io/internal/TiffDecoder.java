package io.github.depthmend.io.internal;

import java.awt.Rectangle;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.imageio.ImageReader;

/**
 * The first full-size page of a TIFF or BigTIFF, through TwelveMonkeys. That reader allocates what
 * a header asks for and leaves missing parts black, so the layout is checked here first.
 */
final class TiffDecoder implements Decoder {
  private static final int SUBFILE_TYPE = 254;
  private static final int WIDTH = 256;
  private static final int HEIGHT = 257;
  private static final int BITS = 258;
  private static final int COMPRESSION = 259;
  private static final int PHOTOMETRIC = 262;
  private static final int FILL_ORDER = 266;
  private static final int SAMPLES = 277;
  private static final int PLANAR = 284;
  private static final int EXTRA_SAMPLES = 338;
  private static final int SAMPLE_FORMAT = 339;
  private static final int GDAL_NO_DATA = 42113;

  private static final int RGB = 2;
  private static final int PALETTE = 3;
  private static final int CMYK = 5;
  private static final long UNCOMPRESSED = 1;
  private static final Set<Long> DEFLATE = Set.of(8L, 32946L);
  private static final Set<Long> LZW_AND_PACKBITS = Set.of(5L, 32773L);
  private static final Set<Long> FAX_AND_JPEG = Set.of(2L, 3L, 4L, 6L, 7L);

  private static final Map<Long, String> OTHER_COMPRESSIONS =
      Map.of(34676L, "LogLuv", 34887L, "LERC", 34925L, "LZMA", 50000L, "Zstandard", 50001L, "WebP");

  /** LZW's, which is above the others'. */
  private static final int GREATEST_RATIO = 4096;

  private static final int MOST_SAMPLES = 4;
  private static final int MOST_THUMBNAILS = 8;

  private final TiffDirectory fields;
  private final int page;
  private final Header header;
  private final long bits;
  private final long samples;
  private final long compression;
  private final long photometric;
  private final NumberType type;
  private final TiffParts parts;
  private final int planes;
  private final double noData;
  private final boolean sparse;

  TiffDecoder(ByteBuffer file) throws FormatException {
    TiffDirectory directory = TiffDirectory.first(file);
    int thumbnails = 0;
    while (thumbnails < MOST_THUMBNAILS && isThumbnail(directory) && directory.hasNext()) {
      directory = directory.next();
      thumbnails++;
    }
    fields = directory;
    page = thumbnails;
    bits = fields.get(BITS, 1);
    samples = fields.get(SAMPLES, 1);
    compression = fields.get(COMPRESSION, UNCOMPRESSED);
    photometric = fields.get(PHOTOMETRIC, 1);
    type = numberType(fields.get(SAMPLE_FORMAT, 1), bits);
    if (samples < 1 || samples > MOST_SAMPLES) {
      throw FormatException.unsupported(samples + " samples a pixel", "save one channel, or RGB");
    }
    if (compression != UNCOMPRESSED
        && !DEFLATE.contains(compression)
        && !LZW_AND_PACKBITS.contains(compression)
        && !FAX_AND_JPEG.contains(compression)) {
      throw FormatException.unsupported(
          "TIFF compression " + OTHER_COMPRESSIONS.getOrDefault(compression, "" + compression),
          "save it with Deflate or LZW");
    }
    if (photometric == PALETTE && bits > 8) {
      throw FormatException.unsupported("a palette of " + bits + " bits", "save it as grey");
    }
    int pixelBytes = (int) samples * (type.bytes + type.decodedBytes());
    header =
        Header.of(fields.element(WIDTH, 0), fields.element(HEIGHT, 0), pixelBytes)
            .withOrientation(fields.get(TiffDirectory.ORIENTATION, 1));
    parts = new TiffParts(fields, header);
    planes = fields.get(PLANAR, 1) == 2 ? (int) samples : 1;
    String declared = fields.text(GDAL_NO_DATA);
    noData =
        declared.matches("[-+]?[0-9]+(\\.[0-9]*)?([eE][-+]?[0-9]+)?")
            ? Double.parseDouble(declared)
            : Double.NaN;
    sparse = checkParts(false);
  }

  @Override
  public double noData() {
    return noData;
  }

  private static boolean isThumbnail(TiffDirectory directory) throws FormatException {
    return (directory.get(SUBFILE_TYPE, 0) & 1) != 0;
  }

  private static NumberType numberType(long sampleFormat, long bits) throws FormatException {
    char kind = sampleFormat == 3 ? 'f' : sampleFormat == 2 ? 'i' : 'u';
    boolean packed = kind == 'u' && bits >= 1 && bits <= 16;
    FormatException unsupported =
        FormatException.unsupported(
            "TIFF sample format " + sampleFormat + " with " + bits + " bits",
            "save it as 16-bit integers or 32-bit floats");
    if (sampleFormat > 4 || (!packed && bits % 8 != 0) || (kind != 'f' && bits > 32)) {
      throw unsupported;
    }
    return NumberType.of(kind, (bits + 7) / 8).orElseThrow(() -> unsupported);
  }

  /**
   * Checks that each strip or tile is in the file, and long enough for its pixels. Returns whether
   * any is left out.
   */
  private boolean checkParts(boolean inflate) throws FormatException {
    boolean leftOut = false;
    long height = parts.size.height();
    long rowBytes = (parts.size.width() * bits * samples / planes + 7) / 8;
    for (int i = 0; i < parts.inPlane * planes; i++) {
      if (parts.isLeftOut(i)) {
        leftOut = true;
        continue;
      }
      long rows = parts.tiled ? height : Math.min(height, header.height() - parts.area(i).y);
      long rawBytes = photometric > CMYK ? rows * rowBytes / 3 : rows * rowBytes;
      ByteBuffer data = parts.data(i, rawBytes);
      if (data.limit() < leastBytes(rawBytes)) {
        throw FormatException.damaged("a strip or tile is too short for its pixels");
      }
      if (inflate) {
        // The last strip may be padded to the height of the others.
        verifyChecksum(data, rawBytes, height * rowBytes);
      }
    }
    return leftOut;
  }

  private long leastBytes(long rawBytes) {
    return compression == UNCOMPRESSED ? rawBytes : rawBytes / GREATEST_RATIO + 1;
  }

  private static void verifyChecksum(ByteBuffer data, long rawBytes, long padding)
      throws FormatException {
    byte[] discarded = new byte[(int) Math.min(rawBytes, 1 << 16)];
    try (ZlibReader stream = new ZlibReader(List.of(data))) {
      for (long left = rawBytes; left > 0; left -= discarded.length) {
        stream.readFully(discarded, (int) Math.min(left, discarded.length));
      }
      stream.verifyEnd(padding);
    }
  }

  @Override
  public Header header() {
    return header;
  }

  @Override
  public Pixels decode() throws FormatException {
    if (DEFLATE.contains(compression) && fields.get(FILL_ORDER, 1) == 1) {
      checkParts(true);
    }
    int channels = samples < 3 ? 1 : 3;
    boolean jpeg = FAX_AND_JPEG.contains(compression);
    boolean apart = planes > 1 && (photometric < RGB || (photometric == RGB && jpeg));
    if (!apart && !sparse) {
      return read(fields.file(), page, samples);
    }
    // The reader knows neither of these, so it is given a plainer file for each plane.
    SampleSink sink = new SampleSink(header, channels, type);
    for (int plane = 0; plane < (planes > 1 ? channels : 1); plane++) {
      readPlane(plane, channels, sink);
    }
    return sink.pixels();
  }

  private void readPlane(int plane, int channels, SampleSink sink) throws FormatException {
    Map<Integer, long[]> changes =
        new HashMap<>(parts.listing(plane * parts.inPlane, parts.inPlane));
    if (changes.isEmpty()) {
      throw new FormatException("has no data in any of its tiles: give a file with values");
    }
    if (planes > 1) {
      changes.putAll(
          Map.of(
              SAMPLES, new long[] {1},
              BITS, new long[] {bits},
              SAMPLE_FORMAT, new long[] {fields.get(SAMPLE_FORMAT, 1)},
              PHOTOMETRIC, new long[] {1},
              PLANAR, new long[0],
              EXTRA_SAMPLES, new long[0]));
    }
    Pixels read = read(fields.withFields(changes), 0, samples / planes);
    int count = planes > 1 ? 1 : channels;
    float empty = Double.isNaN(noData) ? 0 : (float) noData;
    for (int part = 0; part < parts.inPlane; part++) {
      boolean leftOut = parts.isLeftOut(plane * parts.inPlane + part);
      Rectangle area =
          parts.area(part).intersection(new Rectangle(header.width(), header.height()));
      for (int i = 0; i < area.width * area.height * count; i++) {
        int pixel =
            (area.y + i / count / area.width) * header.width() + area.x + i / count % area.width;
        sink.put(
            pixel * channels + plane + i % count,
            leftOut ? empty : read.get(pixel * read.channels() + i % count));
      }
    }
  }

  private Pixels read(ByteBuffer file, int index, long bands) throws FormatException {
    return ImageReaders.read(
        "TIFF", TiffLibrary::newReader, file, reader -> read(reader, index, bands));
  }

  private Pixels read(ImageReader reader, int index, long bands) throws IOException {
    if (photometric == CMYK && bands == 4 && !FAX_AND_JPEG.contains(compression)) {
      return Rasters.stored(reader.readRaster(index, null), header, 4, type).inksToRgb();
    }
    if (photometric > RGB || bits < 8 || FAX_AND_JPEG.contains(compression)) {
      return Rasters.displayed(reader.read(index), header);
    }
    // Only readRaster leaves floats unclamped.
    return Rasters.stored(reader.readRaster(index, null), header, bands < 3 ? 1 : 3, type);
  }
}
