package io.github.depthmend.cli;

import io.github.depthmend.DepthMap;
import io.github.depthmend.Guide;
import io.github.depthmend.MissingValues;
import io.github.depthmend.batch.internal.pairing.ScoredPairs;
import io.github.depthmend.frame.internal.text.BadInputException;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.io.ImageFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that choose which pixels {@code eval} scores. */
final class ScoredRegion {
  @Option(
      names = "--mask",
      paramLabel = "PATH",
      description = "Score only where this image is not 0. It may be a folder, paired by name.")
  private @Nullable Path mask;

  @Option(
      names = "--crop",
      paramLabel = "X,Y,WIDTH,HEIGHT",
      split = ",",
      hideParamSyntax = true,
      description = "Score only this rectangle. One number drops a border that wide.")
  private int @Nullable [] crop;

  @Option(
      names = "--truth-range",
      paramLabel = "MIN,MAX",
      split = ",",
      hideParamSyntax = true,
      description = "Score only where the truth is in this range, in the unit of the errors.")
  private double @Nullable [] range;

  private Map<Path, Path> masksOfResults = Map.of();

  @Nullable Path mask() {
    return mask;
  }

  boolean isWhole() {
    return mask == null && crop == null && range == null;
  }

  /** Checks the flags, and finds the masks of these results. */
  void prepare(Path results) throws IOException {
    if (crop != null
        && (Arrays.stream(crop).anyMatch(number -> number < 0)
            || !(crop.length == 1 || (crop.length == 4 && Math.min(crop[2], crop[3]) > 0)))) {
      throw new BadInputException(
          "--crop takes a border or a rectangle in pixels, as in --crop 6 or --crop 41,45,560,426.");
    }
    if (range != null && !(range.length == 2 && range[0] <= range[1])) {
      throw new BadInputException(
          "--truth-range takes two rising numbers, as in --truth-range 0.1,10.");
    }
    if (mask != null && Files.isDirectory(mask)) {
      masksOfResults = ScoredPairs.masks(results, mask);
    }
  }

  /** The chosen pixels that have a truth. {@code factor} brings that into the range's unit. */
  BitSet pixels(ScoredPairs.Pair files, DepthMap truth, MissingValues holes, double factor)
      throws DepthFileException {
    int width = truth.width();
    int[] box = rectangle(files.truth(), width, truth.height());
    IntPredicate inMask =
        mask == null
            ? pixel -> true
            : read(masksOfResults.getOrDefault(files.result(), mask), truth);
    BitSet pixels = new BitSet();
    for (int y = box[1]; y < box[1] + box[3]; y++) {
      for (int x = box[0]; x < box[0] + box[2]; x++) {
        float value = truth.get(x, y);
        if (!holes.isMissing(value) && isInRange(value * factor) && inMask.test(y * width + x)) {
          pixels.set(y * width + x);
        }
      }
    }
    return pixels;
  }

  /** As floats, so that a truth at an end of the range is not lost to rounding. */
  private boolean isInRange(double truth) {
    return range == null
        || ((float) truth >= (float) range[0] && (float) truth <= (float) range[1]);
  }

  private int[] rectangle(Path truth, int width, int height) {
    int[] given = crop == null ? new int[] {0} : crop;
    long border = given[0];
    boolean fits =
        given.length == 1
            ? 2 * border < Math.min(width, height)
            : (long) given[0] + given[2] <= width && (long) given[1] + given[3] <= height;
    if (!fits) {
      throw new BadInputException(
          "--crop does not fit %s, which is %s x %s: give a border, or X,Y,WIDTH,HEIGHT within that."
              .formatted(truth, width, height));
    }
    return given.length == 1
        ? new int[] {given[0], given[0], width - 2 * given[0], height - 2 * given[0]}
        : given;
  }

  private static IntPredicate read(Path path, DepthMap truth) throws DepthFileException {
    ImageFile file = ImageFile.open(path);
    int width = truth.width();
    if (file.width() != width || file.height() != truth.height()) {
      throw new BadInputException(
          "The mask %s is %s x %s and its truth %s x %s, but they must have the same size."
              .formatted(path, file.width(), file.height(), width, truth.height()));
    }
    try {
      float[] values = file.readDepth().toFloatArray();
      return pixel -> Math.abs(values[pixel]) > 0;
    } catch (DepthFileException notGrey) {
      Guide colours = ImageFile.open(path).readGuide();
      return pixel -> (colours.rgb(pixel % width, pixel / width) & 0xffffff) != 0;
    }
  }
}
