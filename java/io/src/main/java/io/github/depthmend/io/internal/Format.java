package io.github.depthmend.io.internal;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** The formats that are read, each known by how its files start. */
public enum Format {
  PNG("\u0089PNG"),
  JPEG("\u00ff\u00d8\u00ff"),
  TIFF("II*\0", "MM\0*", "II+\0", "MM\0+"),
  BMP("BM"),
  EXR("v/1\1"),
  NPY("\u0093NUMPY"),
  PGM("P2", "P5"),
  PPM("P3", "P6"),
  PFM("Pf", "PF");

  /** Enough of a file to tell its format. */
  public static final int SIGNATURE_BYTES = 16;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> signatures;

  Format(String... signatures) {
    this.signatures = List.of(signatures);
  }

  /** Reads the header. The decoder keeps the buffer, and never moves its position. */
  public Decoder open(ByteBuffer file) throws FormatException {
    return switch (this) {
      case PNG -> new PngDecoder(file);
      case JPEG -> new JpegDecoder(file);
      case TIFF -> new TiffDecoder(file);
      case BMP -> new BmpDecoder(file);
      case EXR -> new ExrDecoder(file);
      case NPY -> new NpyDecoder(file);
      case PGM, PPM, PFM -> new NetpbmDecoder(file);
    };
  }

  public static Format of(ByteBuffer file) throws FormatException {
    byte[] first = new byte[Math.min(file.limit(), SIGNATURE_BYTES)];
    file.get(0, first);
    String start = new String(first, StandardCharsets.ISO_8859_1);
    for (Format format : values()) {
      for (String signature : format.signatures) {
        if (start.startsWith(signature)) {
          return format;
        }
      }
    }
    throw new FormatException(whyUnknown(start));
  }

  private static String whyUnknown(String start) {
    if (start.isEmpty()) {
      return "is empty: copy or save it again";
    } else if (start.startsWith("version https://")) {
      return "is a Git LFS pointer, not an image: fetch the real file with git lfs pull";
    } else if (start.startsWith("PK\3\4")) {
      return "is a ZIP or NPZ archive: unpack it, and give the file that is inside";
    } else if (start.matches("(?s)(\u00ef\u00bb\u00bf|\u00ff\u00fe|\u00fe\u00ff\0)P.*")) {
      return "starts with a text editor's byte-order mark: save it as plain ASCII";
    } else if (start.startsWith("ftyp", 4) || start.startsWith("WEBP", 8)) {
      return "is a HEIF, AVIF, WebP or video file, which is not read: convert it to PNG";
    }
    return "is not a PNG, JPEG, TIFF, BMP, PGM, PPM, PFM, NPY or OpenEXR file:"
        + " check the path, or convert it to one of these";
  }
}
