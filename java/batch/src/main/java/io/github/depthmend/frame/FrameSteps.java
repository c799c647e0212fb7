package io.github.depthmend.frame;

import io.github.depthmend.DepthRestorer;
import io.github.depthmend.InsufficientMemoryException;
import io.github.depthmend.Options;
import io.github.depthmend.ProgressListener;
import io.github.depthmend.Restoration;
import io.github.depthmend.io.DepthWriter;
import io.github.depthmend.io.Frame;
import io.github.depthmend.io.FrameReader;

/** What reads, restores and encodes a frame, as the flags set it up. */
public record FrameSteps(FrameReader reader, Options options, DepthWriter writer) {
  /** Throws {@link BadInputException} if a flag is out of range, or contradicts another. */
  public static FrameSteps of(RestorationFlags restoration, FileFlags files) {
    Options options = restoration.options();
    return new FrameSteps(files.reader(), options, files.writer(options.missingValues()));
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
