package io.github.depthmend.io;

import io.github.depthmend.DepthMap;
import io.github.depthmend.DepthRestorer;
import io.github.depthmend.Guide;
import io.github.depthmend.InsufficientMemoryException;
import io.github.depthmend.Limits;
import io.github.depthmend.SampleType;
import io.github.depthmend.io.internal.Conversions;
import io.github.depthmend.io.internal.Pixels;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads a depth map with its guide. It checks their sizes before decoding either, turns the guide
 * to fit the depth, and names the usual mistakes. It is immutable.
 */
public final class FrameReader {
  private static final FrameReader STANDARD = new FrameReader(null, false);

  private final @Nullable Orientation forced;
  private final boolean littleEndianPgm;

  private FrameReader(@Nullable Orientation forced, boolean littleEndianPgm) {
    this.forced = forced;
    this.littleEndianPgm = littleEndianPgm;
  }

  /** {@return a reader that follows a guide's EXIF orientation only where that fits the depth} */
  public static FrameReader standard() {
    return STANDARD;
  }

  /**
   * {@return a reader that turns every guide in one way, whatever its EXIF data say}
   *
   * @param orientation what to do to the stored guide
   */
  public FrameReader withOrientation(Orientation orientation) {
    return new FrameReader(orientation, littleEndianPgm);
  }

  /** {@return a reader of 16-bit PGM depth that was written little-endian, against the format} */
  public FrameReader withLittleEndianPgm() {
    return new FrameReader(forced, true);
  }

  /**
   * Reads a frame from two files.
   *
   * @param depth the depth map
   * @param guide the picture of the same view
   * @param restorer the one that will restore it, whose memory needs are checked first
   * @return the frame
   * @throws DepthFileException if either cannot be read, or they are no pair or too large
   */
  public Frame read(Path depth, Path guide, DepthRestorer restorer) throws DepthFileException {
    return read(ImageFile.open(depth), ImageFile.open(guide), null, restorer);
  }

  /**
   * Reads a frame.
   *
   * @param depth the depth map
   * @param guide the picture of the same view
   * @param confidence a map of the depth's size, or null
   * @param restorer the one that will restore it, whose memory needs are checked first; with null,
   *     as on a thread that must not wait for a busy restorer, only the shapes are
   * @return the frame
   * @throws DepthFileException if any cannot be read, or they are no pair or too large
   */
  public Frame read(
      ImageFile depth,
      ImageFile guide,
      @Nullable ImageFile confidence,
      @Nullable DepthRestorer restorer)
      throws DepthFileException {
    List<Orientation> candidates = candidates(depth, guide);
    requireSizes(depth, guide, candidates.get(0), restorer);
    if (confidence != null
        && (confidence.width() != depth.width() || confidence.height() != depth.height())) {
      throw new DepthFileException(
          confidence.name(),
          "is %s, but a confidence map must have the size of %s, %s: give the map of this frame"
              .formatted(size(confidence), depth.name(), size(depth)));
    }
    DepthMap samples = readDepth(depth, guide);
    if (confidence != null) {
      samples = samples.withConfidence(confidence.readConfidence());
    }
    Pixels picture = guide.guarded(guide::picturePixels);
    int channels = picture.channels();
    Guide stored = guide.guarded(() -> Conversions.toGuide(picture));
    Orientation chosen = GuideAlignment.best(samples, stored, candidates);
    Guide turned = guide.guarded(() -> GuideAlignment.turn(stored, channels, chosen));

    List<String> notes = new ArrayList<>();
    if (depth.tag() != Orientation.AS_STORED) {
      notes.add(
          "%s has EXIF orientation %s, but depth is never turned: the result lies as it is stored."
              .formatted(depth.name(), depth.tag().exifValue()));
    }
    if (forced == null && guide.tag() != depth.tag()) {
      notes.add(orientationNote(guide, chosen, candidates.size() > 1));
    }
    if (depth.isLossy()) {
      notes.add(depth.name() + " is a JPEG, whose compression distorts depth: prefer PNG.");
    }
    if (looksSwapped(samples, picture)) {
      notes.add(
          "%s has holes like a depth map and %s has none: check that depth and guide are not swapped."
              .formatted(guide.name(), depth.name()));
    }
    return new Frame(samples, turned, chosen, notes);
  }

  /** Returns the orientations whose shape fits, the stored one first. */
  private List<Orientation> candidates(ImageFile depth, ImageFile guide) throws DepthFileException {
    Orientation tagged = guide.tag().relativeTo(depth.tag());
    List<Orientation> candidates = new ArrayList<>();
    candidates.add(forced == null ? Orientation.AS_STORED : forced);
    if (forced == null && tagged != Orientation.AS_STORED) {
      candidates.add(tagged);
    }
    Orientation first = candidates.get(0);
    candidates.removeIf(orientation -> !fits(depth, guide, orientation));
    if (!candidates.isEmpty()) {
      return candidates;
    }
    boolean turnHelps =
        fits(depth, guide, Orientation.ROTATED_90) || fits(depth, guide, Orientation.AS_STORED);
    throw new DepthFileException(
        depth.name(),
        "is %s and %s is %s x %s%s, so their aspect ratios differ: %s"
            .formatted(
                size(depth),
                guide.name(),
                first.width(guide.width(), guide.height()),
                first.height(guide.width(), guide.height()),
                first == Orientation.AS_STORED ? "" : " once " + first.description(),
                turnHelps
                    ? "one lies on its side, so set the guide's orientation"
                    : "crop both to the same view"));
  }

  private static boolean fits(ImageFile depth, ImageFile guide, Orientation orientation) {
    return Limits.sameAspect(
        depth.width(),
        depth.height(),
        orientation.width(guide.width(), guide.height()),
        orientation.height(guide.width(), guide.height()));
  }

  private static void requireSizes(
      ImageFile depth, ImageFile guide, Orientation orientation, @Nullable DepthRestorer restorer)
      throws DepthFileException {
    int width = orientation.width(guide.width(), guide.height());
    int height = orientation.height(guide.width(), guide.height());
    if (depth.width() > width || depth.height() > height) {
      throw new DepthFileException(
          depth.name(),
          ("is %s, larger than its guide %s at %s: check that depth and guide are not swapped,"
                  + " or enlarge the guide")
              .formatted(size(depth), guide.name(), size(guide)));
    }
    try {
      if (restorer != null) {
        restorer.checkSizes(depth.width(), depth.height(), width, height);
      }
    } catch (IllegalArgumentException | InsufficientMemoryException e) {
      String cause = String.valueOf(e.getMessage()).replaceFirst("\\.$", "").replace(". ", "; ");
      throw new DepthFileException(
          depth.name(),
          "cannot be restored with %s, as t%s".formatted(guide.name(), cause.substring(1)),
          true,
          e);
    }
  }

  private DepthMap readDepth(ImageFile depth, ImageFile guide) throws DepthFileException {
    return depth.guarded(
        () -> {
          Pixels pixels = depth.depthPixels(littleEndianPgm);
          if (Conversions.dataChannel(pixels).isEmpty()
              && !guide.isLossy()
              && guide.guarded(() -> guide.picturePixels().isGrey())) {
            throw new DepthFileException(
                depth.name(),
                ("is a colour picture and %s has one channel, so depth and guide look swapped:"
                        + " exchange them, or if it is a colour-mapped view, give the sensor's own"
                        + " values")
                    .formatted(guide.name()));
          }
          return ImageFile.toDepth(pixels);
        });
  }

  /** Two grey images of one size can be told apart only by their holes, which is no proof. */
  private static boolean looksSwapped(DepthMap depth, Pixels guide) {
    if (depth.sampleType() == SampleType.FLOAT
        || depth.width() != guide.width()
        || depth.height() != guide.height()
        || !guide.isGrey()) {
      return false;
    }
    long depthHoles = 0;
    long guideHoles = 0;
    int pixels = depth.width() * depth.height();
    for (int i = 0; i < pixels; i++) {
      depthHoles += depth.get(i % depth.width(), i / depth.width()) > 0 ? 0 : 1;
      guideHoles += guide.get(i * guide.channels()) > 0 ? 0 : 1;
    }
    return guideHoles > pixels / 10 && depthHoles < pixels / 100;
  }

  private static String orientationNote(ImageFile guide, Orientation chosen, boolean byContent) {
    return "%s has EXIF orientation %s and is used %s, which fits the depth map's %s."
        .formatted(
            guide.name(),
            guide.tag().exifValue(),
            chosen.description(),
            byContent ? "edges best" : "shape");
  }

  private static String size(ImageFile file) {
    return file.width() + " x " + file.height();
  }

  @Override
  public String toString() {
    return "FrameReader[orientation=%s, littleEndianPgm=%s]"
        .formatted(forced == null ? "auto" : forced, littleEndianPgm);
  }
}
