package io.github.depthmend.batch.internal.run;

import com.google.gson.JsonObject;
import io.github.depthmend.BackendUnavailableException;
import io.github.depthmend.Restoration;
import io.github.depthmend.ResultPlane;
import io.github.depthmend.batch.internal.frame.BadInputException;
import io.github.depthmend.batch.internal.frame.FrameReport;
import io.github.depthmend.batch.internal.frame.FrameSteps;
import io.github.depthmend.batch.internal.frame.Messages;
import io.github.depthmend.batch.internal.frame.ResultEncoder;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.io.EncodedDepth;
import io.github.depthmend.io.Frame;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;

/** An outcome, with the content of each of its paths' outputs if the frame was restored. */
record Result(Outcome outcome, List<byte[]> contents) {
  /**
   * What is wrong with a frame becomes its outcome; a cancellation or a missing back end is thrown.
   */
  static Result failed(FramePaths paths, Throwable failure) {
    if (failure instanceof CancellationException
        || failure instanceof BackendUnavailableException) {
      throw (RuntimeException) failure;
    } else if (failure instanceof DepthFileException || failure instanceof BadInputException) {
      return new Result(Outcome.failed(paths, failure), List.of());
    }
    String message =
        failure instanceof OutOfMemoryError
            ? paths.depth() + " does not fit in the Java heap: raise -Xmx, or lower --threads."
            : "%s failed unexpectedly (%s): try it alone with restore."
                .formatted(paths.depth(), failure);
    return failed(paths, new BadInputException(message));
  }

  /** Encodes the outputs. */
  static Result of(
      FramePaths paths, Frame frame, Restoration restoration, FrameSteps steps, FrameSource source)
      throws IOException {
    try {
      ResultEncoder encoder = steps.encoderFor(frame, paths.output());
      List<EncodedDepth> maps =
          new ArrayList<>(List.of(encoder.encode(restoration, paths.output())));
      for (Map.Entry<ResultPlane, String> plane : paths.planes().entrySet()) {
        maps.add(encoder.encode(restoration, plane.getKey(), plane.getValue()));
      }
      List<byte[]> contents = new ArrayList<>(maps.stream().map(EncodedDepth::bytes).toList());
      if (paths.color() != null) {
        contents.add(source.colorFile(paths, frame));
      }
      List<String> notes =
          Stream.concat(
                  steps.remarks(frame, restoration, paths.depth(), paths.output()).stream(),
                  maps.stream().flatMap(map -> map.notes().stream()))
              .map(Messages::withFlags)
              .toList();
      JsonObject details =
          new FrameReport(
                  paths.depth(),
                  paths.guide(),
                  paths.output(),
                  frame,
                  List.of(restoration.summary()),
                  notes)
              .toJson();
      List.of("formatVersion", "depth", "guide", "output", "repeat").forEach(details::remove);
      return new Result(new Outcome(Outcome.Status.RESTORED, paths, null, details), contents);
    } catch (DepthFileException | RuntimeException | OutOfMemoryError e) {
      return failed(paths, e);
    }
  }

  /** Writes the outputs. A name that cannot be written fails the frame; a full disk is thrown. */
  Outcome store(Storage storage) throws IOException {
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
