package io.github.depthmend.io;

import io.github.depthmend.Camera;
import io.github.depthmend.Capture;
import io.github.depthmend.Rig;
import io.github.depthmend.io.internal.FormatException;
import io.github.depthmend.io.internal.calibration.CalibrationFault;
import io.github.depthmend.io.internal.calibration.Choices;
import io.github.depthmend.io.internal.calibration.Documents;
import io.github.depthmend.io.internal.calibration.OwnFormat;
import io.github.depthmend.io.internal.calibration.Parts;
import io.github.depthmend.io.internal.calibration.Series;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * A rig as its files describe it, before the sizes of the images are known. It reads depthmend's
 * JSON and the files of OpenCV, ROS, Kalibr, Azure Kinect, Open3D, KITTI, BOP, ZED and DepthAI, and
 * bare matrices. It may hold a rig for each frame. It is immutable.
 */
public final class Calibration {
  private final String identity;
  private final Series series;
  private final Choices choices;
  private final UnaryOperator<Rig> conversion;

  private Calibration(
      String identity, Series series, Choices choices, UnaryOperator<Rig> conversion) {
    this.identity = identity;
    this.series = series;
    this.choices = choices;
    this.conversion = conversion;
  }

  /**
   * Reads the files of one rig.
   *
   * @param paths files, or folders whose calibration files are all read
   * @return the calibration
   * @throws DepthFileException if one is unreadable or incomplete, or they make no rig
   */
  public static Calibration read(Path... paths) throws DepthFileException {
    List<InputFile> files = new ArrayList<>();
    for (Path path : paths) {
      for (Path file : Files.isDirectory(path) ? children(path) : List.of(path)) {
        files.add(
            InputFile.of(file.toString(), FileLoader.readStart(file, Documents.MOST_BYTES + 1)));
      }
    }
    return of(files);
  }

  private static List<Path> children(Path folder) throws DepthFileException {
    List<Path> files;
    try (Stream<Path> all = Files.list(folder)) {
      files = all.filter(file -> mayHoldOne(file.getFileName().toString())).sorted().toList();
    } catch (IOException e) {
      throw new DepthFileException(
          folder.toString(), "cannot be listed: check its permissions", true, e);
    }
    if (files.isEmpty()) {
      throw new DepthFileException(
          folder.toString(),
          "holds no JSON, YAML, XML or text file: give the calibration's own path");
    }
    return files;
  }

  /**
   * {@return whether a file in a folder of calibrations is read}
   *
   * @param fileName without its folder
   */
  public static boolean mayHoldOne(String fileName) {
    return fileName.matches("(?is)[^.].*\\.(json|ya?ml|xml|txt|ini|conf)");
  }

  /**
   * Reads the files of one rig. Those that hold no calibration are passed over. Numbered files that
   * make no single rig are one for each frame.
   *
   * @param files at least one
   * @return the calibration
   * @throws DepthFileException if one is incomplete, or they make no rig
   */
  public static Calibration of(List<InputFile> files) throws DepthFileException {
    CRC32 checksum = new CRC32();
    files.forEach(file -> checksum.update(file.content()));
    try {
      Series series =
          Series.of(
              files.stream().map(file -> new Series.Source(file.name(), file.content())).toList());
      return new Calibration(
          Long.toHexString(checksum.getValue()), series, Choices.OPEN, rig -> rig);
    } catch (CalibrationFault e) {
      throw DepthFileException.of(e.file(), e.predicate());
    }
  }

  /**
   * {@return a calibration that is known already}
   *
   * @param name what messages call it
   * @param rig its cameras, which are rescaled to fit the images
   */
  public static Calibration of(String name, Rig rig) {
    return new Calibration(
        rig.toString(), Series.of(name, Parts.of(rig)), Choices.OPEN, same -> same);
  }

  /** {@return whether its files hold a pose and no camera, and so need {@link #withCameras}} */
  public boolean isPoseAlone() {
    return series.isPoseAlone();
  }

  /**
   * Completes a pose alone.
   *
   * @param depth the camera of the depth maps, or null for scans
   * @param guide the camera of the guides
   * @param depthFrame ROS's name of the first camera's axes, or empty; it gives a saved transform
   *     its direction
   * @param guideFrame the same for the second
   * @return a rig of these cameras, with this pose between them
   * @throws DepthFileException if it has cameras of its own
   */
  public Calibration withCameras(
      @Nullable Camera depth, Camera guide, String depthFrame, String guideFrame)
      throws DepthFileException {
    Series.Named own = rigFor(choices);
    if (!isPoseAlone()) {
      throw new DepthFileException(own.name(), "has cameras of its own: give the pose alone");
    }
    return new Calibration(
        identity + Arrays.asList(depth, guide, depthFrame, guideFrame),
        Series.of(own.name(), own.parts().between(depth, guide, depthFrame, guideFrame)),
        choices,
        conversion);
  }

  /**
   * {@return a copy that knows which images are rectified} Those take the files' R and P. Otherwise
   * an image is rectified if its name or its folder's has the word "rect" or "rectified".
   *
   * @param depth whether the depth maps are
   * @param guide whether the guides are
   */
  public Calibration withRectified(boolean depth, boolean guide) {
    return new Calibration(
        identity + " rectified " + depth + " " + guide,
        series,
        choices.withRectified(depth, guide),
        conversion);
  }

  /**
   * {@return a copy that uses these of the files' cameras}
   *
   * @param depth the name of the depth's, such as Kalibr's "cam0" or OpenCV's "1"
   * @param guide the name of the guide's; the same if the depth is aligned
   */
  public Calibration withCameraNames(String depth, String guide) {
    return new Calibration(
        identity + List.of(depth, guide), series, choices.withCameras(depth, guide), conversion);
  }

  /**
   * {@return the calibration of one frame} Its files' names choose among calibrations for each
   * frame, and tell whether they are rectified. {@link FrameReader} calls this itself.
   *
   * @param depthFile the path of the depth map or the scan
   * @param guideFile the path of the guide, or empty
   * @throws DepthFileException if there is one for each frame, but no sound one for this
   */
  public Calibration forFrame(String depthFile, String guideFile) throws DepthFileException {
    Choices named = choices.forFiles(depthFile, guideFile);
    Series.Named own = rigFor(named);
    return new Calibration(identity, Series.of(own.name(), own.parts()), named, conversion);
  }

  /** {@return a copy for samples that are distances along their rays} */
  public Calibration withRadialDistances() {
    return new Calibration(identity + " radial", series, choices, Rig::withRadialDistances);
  }

  /**
   * {@return a copy for samples that are disparities}
   *
   * @param metres between the two cameras that were matched
   */
  public Calibration withStereoBaseline(double metres) {
    if (!(metres >= 1e-9 && metres <= 1e9)) {
      throw new IllegalArgumentException("The baseline is " + metres + ", but must be above 0.");
    }
    return new Calibration(
        identity + " " + metres, series, choices, rig -> rig.withStereoBaseline(metres));
  }

  /**
   * Fits the calibration to a frame.
   *
   * @param depthWidth the depth map's, or 0 for points
   * @param depthHeight the depth map's, or 0 for points
   * @param guideWidth the guide's, or 0 without one, which gives the depth's camera as an aligned
   *     rig
   * @param guideHeight the guide's, or 0
   * @param notes takes a sentence on each thing that had to be assumed
   * @return the rig, and the unit if the files state it
   * @throws DepthFileException if a size does not fit
   */
  public Capture fit(
      int depthWidth, int depthHeight, int guideWidth, int guideHeight, Consumer<String> notes)
      throws DepthFileException {
    String name = rigFor(choices).name();
    Parts parts = rigFor(choices).parts();
    try {
      Consumer<String> named = predicate -> notes.accept(name + " " + predicate + ".");
      Rig rig = parts.rig(depthWidth, depthHeight, guideWidth, guideHeight, choices, named);
      Capture capture = Capture.unknown().withRig(conversion.apply(rig));
      return parts.unit().isPresent() ? capture.withUnit(parts.unit().getAsDouble()) : capture;
    } catch (FormatException e) {
      throw ImageFile.refusal(name, e);
    }
  }

  /**
   * {@return the text of a calibration file}
   *
   * @param rig what it describes
   */
  public static String toJson(Rig rig) {
    return OwnFormat.write(rig);
  }

  /** What is added to each sample, in metres. */
  double depthOffset() throws DepthFileException {
    return rigFor(choices).parts().depthOffset();
  }

  private Series.Named rigFor(Choices chosen) throws DepthFileException {
    try {
      return series.rigFor(chosen);
    } catch (CalibrationFault e) {
      throw DepthFileException.of(e.file(), e.predicate());
    }
  }

  @Override
  public String toString() {
    return "Calibration[" + identity + "]";
  }
}
