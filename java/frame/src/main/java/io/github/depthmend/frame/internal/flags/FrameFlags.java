package io.github.depthmend.frame.internal.flags;

import io.github.depthmend.Model;
import io.github.depthmend.Options;
import io.github.depthmend.Preset;
import io.github.depthmend.Quantity;
import io.github.depthmend.frame.internal.steps.FrameSteps;
import io.github.depthmend.frame.internal.steps.Scales;
import io.github.depthmend.frame.internal.text.BadInputException;
import io.github.depthmend.frame.internal.text.Settings;
import io.github.depthmend.frame.internal.text.Text;
import io.github.depthmend.io.Calibration;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.io.FrameReader;
import io.github.depthmend.io.InputFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of one frame, which every command that restores has. */
public final class FrameFlags {
  private static final int LARGEST_MODEL = 16 << 20;
  private static final int LARGEST_CALIBRATION = 16 << 20;

  @Option(
      names = "--input-scale",
      paramLabel = "STEPS",
      description = "The depth file's steps in a metre, such as 1000 or 5000 (default: 1).")
  private @Nullable Double inputScale;

  @Option(
      names = "--output-scale",
      paramLabel = "STEPS",
      description =
          "The output's steps in a metre: it holds depth / input scale * output scale (default: 1).")
  private @Nullable Double outputScale;

  @Mixin private final FileFlags files = new FileFlags();

  @Option(
      names = "--calibration",
      paramLabel = "PATH",
      description = "Register the depth to the guide, by this file or folder. It may be repeated.")
  private List<String> calibrations = new ArrayList<>();

  @Option(
      names = "--radial",
      description = "With a calibration: the values are distances along the rays.")
  private boolean radial;

  @Option(
      names = "--baseline",
      paramLabel = "LENGTH",
      description =
          "The stereo baseline, to register --disparity (in metres) or make its point cloud.")
  private @Nullable Double baseline;

  @Mixin private final RigFlags rig = new RigFlags();

  @Option(
      names = "--model",
      paramLabel = "FILE",
      description = "Use this model in place of the preset's built-in one.")
  private @Nullable String model;

  @Mixin private final RestorationFlags restoration = new RestorationFlags();

  /**
   * Without the model. Throws {@link BadInputException} if a flag is out of range, or contradicts
   * another.
   */
  public Options options() {
    Options options = restoration.options();
    if (model != null && options.preset() == Preset.PAPER) {
      throw new BadInputException("--model does not apply to --preset paper: drop one of them.");
    } else if (baseline != null && !(baseline > 0 && Double.isFinite(baseline))) {
      throw new BadInputException("--baseline is " + baseline + ", but must be above 0.");
    } else if (radial && (!isCalibrated() || baseline != null)) {
      throw new BadInputException(
          "--radial needs --calibration, and excludes --baseline: check them.");
    } else if (isCalibrated() && baseline != null && options.quantity() != Quantity.DISPARITY) {
      throw new BadInputException("--baseline is for disparities: add --disparity, or drop it.");
    }
    return options;
  }

  public boolean isCalibrated() {
    return !calibrations.isEmpty();
  }

  public boolean hasOutputScale() {
    return outputScale != null;
  }

  /** The baseline, unless registration uses it up. */
  public @Nullable Double spareBaseline() {
    return isCalibrated() ? null : baseline;
  }

  /** Throws {@link BadInputException}, naming the flag, if the preset gives no uncertainty. */
  public void requireUncertainty(String flag) {
    restoration.requireUncertainty(flag);
  }

  /** A sentence on each flag that the others make idle. */
  public List<String> warnings(boolean recorded) {
    return Stream.of(
            files.warnings(recorded),
            rig.warnings(isCalibrated(), recorded),
            restoration.warnings(recorded || isCalibrated()).stream())
        .flatMap(warnings -> warnings)
        .toList();
  }

  public SideFiles readSideFiles(SideFiles.Source source) throws IOException {
    options();
    SideFiles read = new SideFiles().add("--model", model, LARGEST_MODEL, source);
    for (String location : calibrations) {
      List<String> found =
          source
              .list(location)
              .map(
                  names ->
                      names.stream()
                          .filter(Calibration::mayHoldOne)
                          .sorted()
                          .map(name -> location.replaceFirst("/?$", "/") + name)
                          .toList())
              .orElse(List.of(location));
      if (found.isEmpty()) {
        throw new BadInputException(
            "--calibration "
                + location
                + " holds no JSON, YAML, XML or text file: give the calibration's own path.");
      }
      for (String file : found) {
        read.add("--calibration", file, LARGEST_CALIBRATION, source);
      }
    }
    return read;
  }

  /** Throws {@link BadInputException} if a flag is out of range, or contradicts another. */
  public FrameSteps steps(SideFiles side) throws DepthFileException {
    Options options = options();
    for (SideFiles.Content file : side.of("--model")) {
      options = withModel(options, file);
    }
    Scales scales = new Scales(inputScale, outputScale, options.missingValues());
    FrameReader reader = files.reader();
    Optional<Calibration> calibration = calibration(side);
    if (calibration.isPresent()) {
      reader =
          new Settings<>(reader.withCalibration(calibration.get()))
              .set("1 / --input-scale", scales.unit(), FrameReader::withUnit)
              .get();
    }
    return new FrameSteps(reader, options, scales, calibration, rig.changes());
  }

  private Optional<Calibration> calibration(SideFiles side) throws DepthFileException {
    List<InputFile> parts =
        side.of("--calibration").stream()
            .map(file -> InputFile.of(file.name(), file.bytes()))
            .toList();
    if (parts.isEmpty()) {
      return Optional.empty();
    }
    Calibration read = rig.applyTo(Calibration.of(parts));
    return Optional.of(
        new Settings<>(radial ? read.withRadialDistances() : read)
            .set("--baseline", baseline, Calibration::withStereoBaseline)
            .get());
  }

  private static Options withModel(Options options, SideFiles.Content file) {
    Model read;
    try {
      read = Model.of(file.bytes());
    } catch (IllegalArgumentException e) {
      throw BadInputException.because("--model " + file.name() + " cannot be used", e);
    }
    if (read.preset() != options.preset()) {
      throw new BadInputException(
          "--model %s is for another preset than %s: give --preset %s."
              .formatted(file.name(), Text.of(options.preset()), Text.of(read.preset())));
    }
    return options.withModel(read);
  }
}
