package io.github.depthmend.io;

import io.github.depthmend.Capture;
import io.github.depthmend.Rig;
import io.github.depthmend.io.internal.FormatException;
import io.github.depthmend.io.internal.calibration.Documents;
import io.github.depthmend.io.internal.calibration.OwnFormat;
import io.github.depthmend.io.internal.calibration.Parts;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/**
 * A rig as its files describe it, before the sizes of the images are known. It reads depthmend's
 * JSON, OpenCV's YAML and XML, ROS camera_info, Azure Kinect's and Open3D's JSON, and KITTI's text.
 * It is immutable.
 */
public final class Calibration {
  private final String name;
  private final String identity;
  private final Parts parts;
  private final UnaryOperator<Rig> conversion;

  private Calibration(String name, String identity, Parts parts, UnaryOperator<Rig> conversion) {
    this.name = name;
    this.identity = identity;
    this.parts = parts;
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
            InputFile.of(file.toString(), FileBytes.readStart(file, Documents.MOST_BYTES + 1)));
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
    return fileName.matches("(?is)[^.].*\\.(json|ya?ml|xml|txt)");
  }

  /**
   * Reads the files of one rig. Those that hold no calibration are passed over.
   *
   * @param files at least one
   * @return the calibration
   * @throws DepthFileException if one is incomplete, or they make no rig
   */
  public static Calibration of(List<InputFile> files) throws DepthFileException {
    Parts parts = new Parts();
    CRC32 checksum = new CRC32();
    String name =
        files.stream().map(InputFile::name).limit(4).collect(Collectors.joining(" with "));
    for (InputFile file : files) {
      ByteBuffer content = file.content();
      try {
        parts.read(file.name(), content);
      } catch (FormatException e) {
        throw ImageFile.refusal(file.name(), e);
      }
      checksum.update(content);
    }
    try {
      parts.settle();
    } catch (FormatException e) {
      throw ImageFile.refusal(name, e);
    }
    return new Calibration(name, Long.toHexString(checksum.getValue()), parts, rig -> rig);
  }

  /**
   * {@return a calibration that is known already}
   *
   * @param name what messages call it
   * @param rig its cameras, which are rescaled to fit the images
   */
  public static Calibration of(String name, Rig rig) {
    return new Calibration(name, rig.toString(), Parts.of(rig), same -> same);
  }

  /** {@return a copy for samples that are distances along their rays} */
  public Calibration withRadialDistances() {
    return new Calibration(name, identity + " radial", parts, Rig::withRadialDistances);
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
        name, identity + " " + metres, parts, rig -> rig.withStereoBaseline(metres));
  }

  /**
   * Fits the calibration to a frame.
   *
   * @param depthWidth the depth map's, or 0 for points
   * @param depthHeight the depth map's, or 0 for points
   * @param guideWidth the guide's
   * @param guideHeight the guide's
   * @param notes takes a sentence on each thing that had to be assumed
   * @return the rig, and the unit if the files state it
   * @throws DepthFileException if a size does not fit
   */
  public Capture fit(
      int depthWidth, int depthHeight, int guideWidth, int guideHeight, Consumer<String> notes)
      throws DepthFileException {
    try {
      Consumer<String> named = predicate -> notes.accept(name + " " + predicate + ".");
      Rig rig = parts.rig(depthWidth, depthHeight, guideWidth, guideHeight, named);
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
  double depthOffset() {
    return parts.depthOffset();
  }

  @Override
  public String toString() {
    return "Calibration[" + identity + "]";
  }
}
