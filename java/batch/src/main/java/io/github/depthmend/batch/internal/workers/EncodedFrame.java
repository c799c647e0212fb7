package io.github.depthmend.batch.internal.workers;

import io.github.depthmend.BackendUnavailableException;
import io.github.depthmend.batch.internal.plan.FramePaths;
import io.github.depthmend.batch.internal.record.Outcome;
import io.github.depthmend.batch.internal.storage.Storage;
import io.github.depthmend.frame.internal.text.BadInputException;
import io.github.depthmend.io.DepthFileException;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;

/** A frame's outcome, with the content of each of its paths' outputs if the frame was restored. */
public record EncodedFrame(Outcome outcome, List<byte[]> contents) {
  /**
   * What is wrong with a frame becomes its outcome; a cancellation or a missing back end is thrown.
   */
  static EncodedFrame failed(FramePaths paths, Throwable failure) {
    if (failure instanceof CancellationException
        || failure instanceof BackendUnavailableException) {
      throw (RuntimeException) failure;
    } else if (failure instanceof DepthFileException || failure instanceof BadInputException) {
      return new EncodedFrame(Outcome.failed(paths, failure), List.of());
    }
    String message =
        failure instanceof OutOfMemoryError
            ? paths.depth() + " does not fit in the Java heap: raise -Xmx, or lower --threads."
            : "%s failed unexpectedly (%s): try it alone with restore."
                .formatted(paths.depth(), failure);
    return failed(paths, new BadInputException(message));
  }

  /** Writes the outputs. A name that cannot be written fails the frame; a full disk is thrown. */
  public Outcome store(Storage storage) throws IOException {
    FramePaths paths = Objects.requireNonNull(outcome.paths());
    try {
      for (int i = 0; i < contents.size(); i++) {
        storage.write(paths.outputs().get(i), contents.get(i));
      }
      return outcome;
    } catch (BadInputException e) {
      return Outcome.failed(paths, e);
    } catch (DepthFileException e) {
      if (e.isBadInput()) {
        return Outcome.failed(paths, e);
      }
      throw e;
    }
  }
}
