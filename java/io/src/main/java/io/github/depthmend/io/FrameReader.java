package io.github.depthmend.io;

import io.github.depthmend.Capture;
import io.github.depthmend.Confidence;
import io.github.depthmend.DepthMap;
import io.github.depthmend.DepthRestorer;
import io.github.depthmend.Guide;
import io.github.depthmend.InsufficientMemoryException;
import io.github.depthmend.Limits;
import io.github.depthmend.Points;
import io.github.depthmend.SampleType;
import io.github.depthmend.io.internal.Conversions;
import io.github.depthmend.io.internal.FormatException;
import io.github.depthmend.io.internal.Pixels;
import io.github.depthmend.io.internal.points.PointFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Reads a depth map with its guide. It checks their sizes before decoding either, turns the guide
 * to fit the depth, and names the usual mistakes. It is immutable.
 */
public final class FrameReader {
  private static final FrameReader STANDARD =
      new FrameReader(
          null,
          new DepthReading(false, DepthEncoding.AUTO, null),
          new Calibrator(null, OptionalDouble.empty()));

  private final @Nullable Orientation forced;
  private final DepthReading reading;
  private final Calibrator calibrator;

  private FrameReader(@Nullable Orientation forced, DepthReading reading, Calibrator calibrator) {
    this.forced = forced;
    this.reading = reading;
    this.calibrator = calibrator;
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
    return new FrameReader(orientation, reading, calibrator);
  }

  /** {@return a reader of 16-bit PGM depth that was written little-endian, against the format} */
  public FrameReader withLittleEndianPgm() {
    return with(new DepthReading(true, reading.encoding(), reading.raw()));
  }

  /**
   * {@return a reader that unpacks the depth}
   *
   * @param encoding by default {@link DepthEncoding#AUTO}
   */
  public FrameReader withEncoding(DepthEncoding encoding) {
    return with(new DepthReading(reading.littleEndianPgm(), encoding, reading.raw()));
  }

  /**
   * {@return a reader of depth files that have no header}
   *
   * @param format their size and type
   */
  public FrameReader withRaw(RawFormat format) {
    return with(new DepthReading(reading.littleEndianPgm(), reading.encoding(), format));
  }

  private FrameReader with(DepthReading changed) {
    return new FrameReader(forced, changed, calibrator);
  }

  /**
   * {@return a reader whose frames carry a rig, and whose depth files may be point clouds} The
   * guide is then used as it is stored, whatever its EXIF data say.
   *
   * @param calibration is fitted to each frame's sizes
   */
  public FrameReader withCalibration(Calibration calibration) {
    return new FrameReader(forced, reading, new Calibrator(calibration, calibrator.unit()));
  }

  /**
   * {@return a reader whose frames have this unit, whatever their files say}
   *
   * @param metres that a value of 1 stands for
   */
  public FrameReader withUnit(double metres) {
    OptionalDouble unit = Capture.unknown().withUnit(metres).unit();
    return new FrameReader(forced, reading, new Calibrator(calibrator.calibration(), unit));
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
    return readAny(InputFile.open(depth), ImageFile.open(guide), null, restorer);
  }

  /**
   * Reads a frame whose depth is an image, a raw file or a point cloud.
   *
   * @param depth the depth map or the scan
   * @param guide the picture, or null if there is none; a scan needs one
   * @param confidence a map of the depth's size, or null
   * @param restorer the one that will restore it, whose memory needs are checked first, or null
   * @return the frame
   * @throws DepthFileException if any cannot be read, or they are no pair or too large
   */
  public Frame readAny(
      InputFile depth,
      @Nullable ImageFile guide,
      @Nullable ImageFile confidence,
      @Nullable DepthRestorer restorer)
      throws DepthFileException {
    Optional<float[]> coordinates = reading.raw() == null ? pointsOf(depth) : Optional.empty();
    if (coordinates.isEmpty()) {
      return guide == null
          ? readAlone(reading.open(depth), confidence, restorer)
          : read(reading.open(depth), guide, confidence, restorer);
    } else if (guide == null) {
      throw new DepthFileException(
          depth.name(),
          "is a point cloud, which needs a camera's image to be drawn into: give a guide");
    } else if (confidence != null) {
      throw new DepthFileException(
          confidence.name(), "cannot weigh the points of " + depth.name() + ": leave it out");
    }
    Orientation orientation = forced == null ? Orientation.AS_STORED : forced;
    Guide turned = guide.guarded(() -> turned(guide.picturePixels(), orientation));
    List<String> notes = new ArrayList<>();
    return new Frame(
        null,
        calibrator
            .forFrame(depth.name(), guide.name())
            .apply(coordinates.get(), Capture.unknown(), depth.name(), turned, notes),
        turned,
        orientation,
        notes);
  }

  private Frame readAlone(
      ImageFile depth, @Nullable ImageFile confidence, @Nullable DepthRestorer restorer)
      throws DepthFileException {
    requireSizes(depth, depth, Orientation.AS_STORED, restorer);
    List<String> notes = new ArrayList<>();
    return assemble(depth.name(), samples(depth, null, confidence, notes), null, notes);
  }

  private Optional<float[]> pointsOf(InputFile file) throws DepthFileException {
    try {
      return PointFiles.read(file.name(), file.content(), calibrator.calibration() != null);
    } catch (FormatException e) {
      throw ImageFile.refusal(file.name(), e);
    } catch (OutOfMemoryError e) {
      throw FileLoader.beyondHeap(file.name(), e);
    }
  }

  private static Guide turned(Pixels picture, Orientation orientation) {
    return GuideAlignment.turn(Conversions.toGuide(picture), picture.channels(), orientation);
  }

  /**
   * Makes a frame of images that are decoded already, with this reader's calibration and unit.
   *
   * @param name what messages call the depth map
   * @param depth the samples
   * @param guide their picture
   * @return the frame
   * @throws DepthFileException if the calibration does not fit
   */
  public Frame assemble(String name, DepthMap depth, Guide guide) throws DepthFileException {
    return assemble(name, depth, guide, new ArrayList<>());
  }

  /**
   * Makes a frame without a guide. Of the calibration, only the depth's camera counts.
   *
   * @param name what messages call the depth map
   * @param depth the samples
   * @return the frame
   * @throws DepthFileException if the calibration does not fit
   */
  public Frame assemble(String name, DepthMap depth) throws DepthFileException {
    return assemble(name, depth, null, new ArrayList<>());
  }

  private Frame assemble(String name, DepthMap depth, @Nullable Guide guide, List<String> notes)
      throws DepthFileException {
    DepthMap calibrated = calibrator.forFrame(name, "").apply(depth, name, guide, notes);
    return new Frame(calibrated, null, guide, Orientation.AS_STORED, notes);
  }

  /**
   * Makes a frame of a scan, with this reader's calibration and unit.
   *
   * @param name what messages call the scan
   * @param coordinates the x, y and z of each point
   * @param guide its picture
   * @param capture what else is known of it; without a unit, it is in metres
   * @return the frame
   * @throws DepthFileException if there is no calibration, or it does not fit
   */
  public Frame assemble(String name, float[] coordinates, Guide guide, Capture capture)
      throws DepthFileException {
    List<String> notes = new ArrayList<>();
    Points points = calibrator.forFrame(name, "").apply(coordinates, capture, name, guide, notes);
    return new Frame(null, points, guide, Orientation.AS_STORED, notes);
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
    boolean calibrated = calibrator.calibration() != null;
    List<Orientation> candidates = List.of(forced == null ? Orientation.AS_STORED : forced);
    if (!calibrated) {
      candidates = candidates(depth, guide);
      requireSizes(depth, guide, candidates.get(0), restorer);
    }
    List<String> notes = new ArrayList<>();
    DepthMap samples = samples(depth, guide, confidence, notes);
    Pixels picture = guide.guarded(guide::picturePixels);
    int channels = picture.channels();
    Guide stored = guide.guarded(() -> Conversions.toGuide(picture));
    Orientation chosen = GuideAlignment.best(samples, stored, candidates);
    Guide turned = guide.guarded(() -> GuideAlignment.turn(stored, channels, chosen));

    if (forced == null && !calibrated && guide.tag() != depth.tag()) {
      notes.add(orientationNote(guide, chosen, candidates.size() > 1));
    }

    if (looksSwapped(samples, picture)) {
      notes.add(
          "%s has holes like a depth map and %s has none: check that depth and guide are not swapped."
              .formatted(guide.name(), depth.name()));
    }
    return new Frame(
        calibrator.forFrame(depth.name(), guide.name()).apply(samples, depth.name(), turned, notes),
        null,
        turned,
        chosen,
        notes);
  }

  private DepthMap samples(
      ImageFile depth,
      @Nullable ImageFile guide,
      @Nullable ImageFile confidence,
      List<String> notes)
      throws DepthFileException {
    if (confidence != null
        && (confidence.width() != depth.width() || confidence.height() != depth.height())) {
      throw new DepthFileException(
          confidence.name(),
          "is %s, but a confidence map must have the size of %s, %s: give the map of this frame"
              .formatted(size(confidence), depth.name(), size(depth)));
    }
    DepthMap samples = reading.read(depth, guide, notes);
    if (confidence != null) {
      Confidence weights = confidence.readConfidence();
      samples = samples.withConfidence(weights);
      if (weights.hasArKitLevels()) {
        notes.add(
            confidence.name() + " is taken for ARKit's three levels, of which 0 is a weak sample.");
      }
    }
    if (depth.tag() != Orientation.AS_STORED) {
      notes.add(
          "%s has EXIF orientation %s, but depth is never turned: the result lies as it is stored."
              .formatted(depth.name(), depth.tag().exifValue()));
    }
    if (depth.isLossy()) {
      notes.add(depth.name() + " is a JPEG, whose compression distorts depth: prefer PNG.");
    }
    return samples;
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
                    : "crop both to the same view, or give a calibration"));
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
          "cannot be restored%s, as t%s"
              .formatted(guide.equals(depth) ? "" : " with " + guide.name(), cause.substring(1)),
          true,
          e);
    }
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
    // What is at its default is left out: resume records hold a checksum of this text.
    return "FrameReader[orientation=%s, littleEndianPgm=%s%s%s%s%s]"
        .formatted(
            forced == null ? "auto" : forced,
            reading.littleEndianPgm(),
            reading.encoding() == DepthEncoding.AUTO ? "" : ", " + reading.encoding(),
            reading.raw() == null ? "" : ", " + reading.raw(),
            calibrator.calibration() == null ? "" : ", " + calibrator.calibration(),
            calibrator.unit().isEmpty() ? "" : ", unit=" + calibrator.unit().getAsDouble());
  }
}
