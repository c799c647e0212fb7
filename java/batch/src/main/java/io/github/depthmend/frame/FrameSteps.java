package io.github.depthmend.frame;

import io.github.depthmend.DepthRestorer;
import io.github.depthmend.InsufficientMemoryException;
import io.github.depthmend.Options;
import io.github.depthmend.ProgressListener;
import io.github.depthmend.Restoration;
import io.github.depthmend.io.DepthWriter;
import io.github.depthmend.io.Frame;
import io.github.depthmend.io.FrameReader;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What reads, restores and encodes a frame, as the flags set it up. */
public record FrameSteps(
    FrameReader reader, Options options, DepthWriter writer, PlaneWriter planes) {
  /** Throws {@link BadInputException} if a flag is out of range, or contradicts another. */
  public static FrameSteps of(
      RestorationFlags restoration, FileFlags files, @Nullable ModelFile model) {
    Options options = restoration.options();
    DepthWriter writer = files.writer(options.missingValues());
    return new FrameSteps(
        files.reader(),
        model == null ? options : model.applyTo(options),
        writer,
        new PlaneWriter(writer, files.scaleFactor()));
  }

  /** What the library had to guess about a frame. */
  public static List<String> assumptions(Restoration result, String depthName) {
    return result.summary().assumedMarker().stream()
        .mapToObj(
            value ->
                "In %s, %s is taken for a marker or a far plane: if it is a measurement, give --valid-range."
                    .formatted(
                        depthName,
                        value < 1e7 && value == Math.rint(value)
                            ? Long.toString((long) value)
                            : Float.toString((float) value)))
        .toList();
  }

  /** Restores a frame, and names its depth file if the library refuses it. */
  public static Restoration restore(
      DepthRestorer restorer, Frame frame, String depthName, ProgressListener listener) {
    try {
      return restorer.restore(frame.depth(), frame.guide(), listener);
    } catch (IllegalArgumentException | InsufficientMemoryException e) {
      throw BadInputException.because(depthName + " cannot be restored", e);
    }
  }
}
