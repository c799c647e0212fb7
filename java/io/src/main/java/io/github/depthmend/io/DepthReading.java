package io.github.depthmend.io;

import io.github.depthmend.DepthMap;
import io.github.depthmend.io.internal.Conversions;
import io.github.depthmend.io.internal.FormatException;
import io.github.depthmend.io.internal.Pixels;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** How a depth file's bytes become samples. */
record DepthReading(boolean littleEndianPgm, DepthEncoding encoding, @Nullable RawFormat raw) {
  ImageFile open(InputFile file) throws DepthFileException {
    return new ImageFile(file.name(), file.content(), raw);
  }

  /** The guide is only looked at to tell whether the two are swapped. */
  DepthMap read(ImageFile depth, @Nullable ImageFile guide, List<String> notes)
      throws DepthFileException {
    return depth.guarded(
        () -> {
          DepthMap stored =
              encoding == DepthEncoding.CARLA ? packedColours(depth) : stored(depth, guide);
          depth.choice().ifPresent(choice -> notes.add(depth.name() + " " + choice + "."));
          return unpack(stored, depth.name(), notes);
        });
  }

  private static DepthMap packedColours(ImageFile depth) throws FormatException {
    Pixels pixels = depth.picturePixels();
    if (pixels.channels() != 3 || pixels.white() != 255 || depth.isLossy()) {
      throw new FormatException(
          "is no lossless 8-bit RGB picture, as CARLA writes: check the encoding");
    }
    return DepthEncoding.numbersOf(Conversions.toGuide(pixels));
  }

  private DepthMap stored(ImageFile depth, @Nullable ImageFile guide)
      throws FormatException, DepthFileException {
    Pixels pixels = depth.depthPixels(littleEndianPgm);
    if (Conversions.dataChannel(pixels).isEmpty()
        && guide != null
        && !guide.isLossy()
        && guide.guarded(() -> guide.picturePixels().isGrey())) {
      throw new FormatException(
          ("is a colour picture and %s has one channel, so depth and guide look swapped:"
                  + " exchange them, or if it is a colour-mapped view, give the sensor's own"
                  + " values; if it is depth packed into RGB, name its encoding")
              .formatted(guide.name()));
    }
    return depth.toDepth(pixels);
  }

  private DepthMap unpack(DepthMap stored, String name, List<String> notes) throws FormatException {
    DepthEncoding chosen = encoding;
    if (encoding == DepthEncoding.AUTO) {
      chosen = DepthEncoding.looksLikeDepth16(stored) ? DepthEncoding.DEPTH16 : DepthEncoding.PLAIN;
      if (chosen == DepthEncoding.DEPTH16) {
        notes.add(
            name
                + " is taken for Android's depth16, with a confidence in its top bits: to confirm or"
                + " undo that, name its encoding as depth16 or plain.");
      } else if (DepthEncoding.looksLikeSun3d(stored)) {
        notes.add(
            name
                + " holds only multiples of 8, as SUN3D's rotated bits do: if it is such a file,"
                + " name its encoding as sun3d.");
      }
    }
    try {
      return chosen.unpack(stored);
    } catch (IllegalArgumentException e) {
      throw new FormatException(
          "holds no 16-bit integers, so it is not %s: check the encoding"
              .formatted(chosen.name().toLowerCase(Locale.ROOT)));
    }
  }
}
