package io.github.depthmend.io.internal;

import java.nio.ByteBuffer;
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
      case PGM, PPM, PFM -> new NetpbmDecoder(ByteOrderMark.remove(file));
    };
  }

  public static Format of(ByteBuffer file) throws FormatException {
    ByteBuffer first = file.slice(0, Math.min(file.limit(), SIGNATURE_BYTES));
    ByteBuffer unmarked = ByteOrderMark.remove(first);
    String start = Bytes.text(unmarked, 0, unmarked.limit());
    if (unmarked.limit() < first.limit() && start.matches("(?s)P[56fF].*")) {
      throw new FormatException(
          "is binary, but was saved as text with a byte-order mark: write it in binary mode");
    }
    for (Format format : values()) {
      for (String signature : format.signatures) {
        if (start.startsWith(signature)
            && (unmarked.limit() == first.limit() || format.mayBeText())) {
          return format;
        }
      }
    }
    throw new FormatException(whyUnknown(start));
  }

  private boolean mayBeText() {
    return this == PGM || this == PPM;
  }

  private static String whyUnknown(String start) {
    if (start.isEmpty()) {
      return "is empty: copy or save it again";
    } else if (start.startsWith("version https://")) {
      return "is a Git LFS pointer, not an image: fetch the real file with git lfs pull";
    } else if (start.startsWith("PK\3\4")) {
      return "is a ZIP or NPZ archive: unpack it, and give the file that is inside";
    } else if (start.matches("(?s)P[147]\\s.*")) {
      return "is a PBM or PAM file, which is not read: convert it to PGM, PPM or PNG";
    } else if (start.startsWith("ftyp", 4) || start.startsWith("WEBP", 8)) {
      return "is a HEIF, AVIF, WebP or video file, which is not read: convert it to PNG";
    }
    return "is not a PNG, JPEG, TIFF, BMP, PGM, PPM, PFM, NPY or OpenEXR file:"
        + " check the path, or convert it to one of these; if it is depth with no header, give its raw size and type";
  }
}
