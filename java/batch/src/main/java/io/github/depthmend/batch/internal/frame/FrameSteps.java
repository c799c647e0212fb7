package io.github.depthmend.batch.internal.frame;

import io.github.depthmend.DepthRestorer;
import io.github.depthmend.DepthStream;
import io.github.depthmend.InsufficientMemoryException;
import io.github.depthmend.Options;
import io.github.depthmend.ProgressListener;
import io.github.depthmend.Restoration;
import io.github.depthmend.io.Calibration;
import io.github.depthmend.io.Frame;
import io.github.depthmend.io.FrameReader;
import io.github.depthmend.recordings.Selection;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** What reads, restores and encodes a frame, as the flags set it up. */
public final class FrameSteps {
  private final FrameReader reader;
  private final Options options;
  private final Scales scales;
  private final Optional<Calibration> calibration;

  FrameSteps(
      FrameReader reader, Options options, Scales scales, Optional<Calibration> calibration) {
    this.reader = reader;
    this.options = options;
    this.scales = scales;
    this.calibration = calibration;
  }

  public FrameReader reader() {
    return reader;
  }

  public Options options() {
    return options;
  }

  /** With the user's calibration and unit in place of the recording's. */
  public Selection overrule(Selection selection) {
    return new Settings<>(calibration.map(selection::withCalibration).orElse(selection))
        .set("1 / --input-scale", scales.unit(), Selection::withUnit)
        .get();
  }

  /** {@code output} is the result's name. */
  public ResultEncoder encoderFor(Frame frame, String output) {
    return scales.encoderFor(frame, output);
  }

  /**
   * All that decides a result but the inputs, with these options. Resume records hold its checksum.
   */
  public String describe(Options used) {
    return List.of(reader, used.withThreads(1), scales.writer()).toString();
  }

  /** Restores a frame, and names its depth file if the library refuses it. */
  public static Restoration restore(
      DepthRestorer restorer, Frame frame, String depthName, ProgressListener listener) {
    return blaming(
        depthName,
        () ->
            frame
                .points()
                .map(points -> restorer.restore(points, frame.guide(), listener))
                .orElseGet(() -> restorer.restore(frame.depth(), frame.guide(), listener)));
  }

  public static Restoration restoreNext(
      DepthStream stream, Frame frame, String depthName, ProgressListener listener) {
    return blaming(
        depthName,
        () ->
            frame
                .points()
                .map(points -> stream.restore(points, frame.guide(), listener))
                .orElseGet(() -> stream.restore(frame.depth(), frame.guide(), listener)));
  }

  private static Restoration blaming(String depthName, Supplier<Restoration> call) {
    try {
      return call.get();
    } catch (IllegalArgumentException | InsufficientMemoryException e) {
      throw BadInputException.because(depthName + " cannot be restored", e);
    }
  }

  /** What had to be guessed about a frame, and what looks wrong in it. */
  public List<String> remarks(Frame frame, Restoration result, String depthName, String output) {
    return Remarks.on(
        frame,
        result,
        options,
        depthName,
        scales.output() == null ? encoderFor(frame, output) : null,
        output);
  }
}
