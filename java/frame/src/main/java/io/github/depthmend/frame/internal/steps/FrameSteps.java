package io.github.depthmend.frame.internal.steps;

import io.github.depthmend.InsufficientMemoryException;
import io.github.depthmend.Options;
import io.github.depthmend.ProgressListener;
import io.github.depthmend.Restoration;
import io.github.depthmend.Restorer;
import io.github.depthmend.frame.internal.rig.EdgeCheck;
import io.github.depthmend.frame.internal.rig.RigChanges;
import io.github.depthmend.frame.internal.text.BadInputException;
import io.github.depthmend.io.Calibration;
import io.github.depthmend.io.Frame;
import io.github.depthmend.io.FrameReader;
import java.util.List;
import java.util.Optional;

/** What reads, restores and encodes a frame, as the flags set it up. */
public final class FrameSteps {
  private final FrameReader reader;
  private final Options options;
  private final Scales scales;
  private final Optional<Calibration> calibration;
  private final RigChanges changes;

  public FrameSteps(
      FrameReader reader,
      Options options,
      Scales scales,
      Optional<Calibration> calibration,
      RigChanges changes) {
    this.changes = changes;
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

  /** A frame as it was read, with what the flags change in its rig. */
  public Frame prepare(Frame frame) {
    return changes.applyTo(frame);
  }

  /** The metres that a value of 1 stands for, if the user has named the input's scale. */
  public Optional<Double> inputUnit() {
    return Optional.ofNullable(scales.unit());
  }

  public boolean undistorts() {
    return changes.undistort();
  }

  /** The user's, which also replaces that of a recording. */
  public Optional<Calibration> calibration() {
    return calibration;
  }

  /** {@code output} is the result's name. */
  public ResultEncoder encoderFor(Frame frame, String output) {
    return scales.encoderFor(frame, output);
  }

  /**
   * All that decides a result but the inputs, with these options. Resume records hold its checksum.
   */
  public String describe(Options used) {
    return List.of(reader, used.withThreads(1), scales.writer())
        + (changes.isEmpty() ? "" : changes.toString());
  }

  /** Restores a frame, and names its depth file if the library refuses it. */
  public Restoration restore(
      Restorer restorer, Frame frame, String depthName, ProgressListener listener) {
    try {
      if (frame.points().isPresent()) {
        return restorer.restore(frame.points().get(), frame.guide(), listener);
      }
      return frame.hasGuide()
          ? restorer.restore(frame.depth(), frame.guide(), listener)
          : restorer.restore(frame.depth(), listener);
    } catch (IllegalArgumentException | InsufficientMemoryException e) {
      Optional<String> mistake =
          String.valueOf(e.getMessage()).startsWith("No sample lies in the guide's view")
              ? checkEdges(frame, depthName, false)
              : Optional.empty();
      if (mistake.isPresent()) {
        throw new BadInputException(
            depthName
                + " cannot be restored, as no sample lies in the guide's view. "
                + mistake.get(),
            e);
      }
      throw BadInputException.because(depthName + " cannot be restored", e);
    }
  }

  private Optional<String> checkEdges(Frame frame, String depthName, boolean shifted) {
    return EdgeCheck.of(frame, depthName, options, changes.fixes(), shifted);
  }

  /**
   * What had to be guessed about a frame, and what looks wrong in it.
   *
   * @param thorough whether to check its edges even if registration has raised no doubt, which
   *     takes about as long as restoring it
   */
  public List<String> remarks(
      Frame frame, Restoration result, String depthName, String output, boolean thorough) {
    Optional<String> shift = Remarks.onShift(frame, result, depthName);
    return Remarks.on(
        frame,
        result,
        options,
        depthName,
        thorough || shift.isPresent()
            ? checkEdges(frame, depthName, shift.isPresent()).or(() -> shift)
            : shift,
        scales.output() == null ? encoderFor(frame, output) : null,
        output);
  }
}
