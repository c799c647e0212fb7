package io.github.depthmend.batch.internal.workers;

import com.google.gson.JsonObject;
import io.github.depthmend.Restoration;
import io.github.depthmend.batch.internal.plan.FramePaths;
import io.github.depthmend.batch.internal.plan.FrameSource;
import io.github.depthmend.batch.internal.record.Outcome;
import io.github.depthmend.frame.internal.output.Extra;
import io.github.depthmend.frame.internal.output.ExtraEncoder;
import io.github.depthmend.frame.internal.output.RestoredFrame;
import io.github.depthmend.frame.internal.steps.FrameReport;
import io.github.depthmend.frame.internal.steps.FrameSteps;
import io.github.depthmend.frame.internal.text.Messages;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.io.EncodedDepth;
import io.github.depthmend.io.Frame;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Turns a restored frame into the content of its files and its line of the report.
 *
 * @param witness sees each frame that was restored, for what holds many, such as a bag
 */
public record FrameEncoder(
    FrameSteps steps, ExtraEncoder extras, FrameSource source, Witness witness) {
  /** Any thread may call it, in any order. */
  public interface Witness {
    Witness NONE = (paths, restored) -> {};

    /** What it throws ends the run. */
    void see(FramePaths paths, RestoredFrame restored) throws IOException;
  }

  /** What is wrong with the frame becomes its outcome. */
  EncodedFrame encode(FramePaths paths, Frame frame, Restoration restoration) throws IOException {
    RestoredFrame restored =
        new RestoredFrame(
            frame, restoration, steps.options(), steps.encoderFor(frame, paths.name()));
    EncodedFrame result = encode(paths, restored);
    if (result.outcome().status() == Outcome.Status.RESTORED) {
      witness.see(paths, restored);
    }
    return result;
  }

  private EncodedFrame encode(FramePaths paths, RestoredFrame restored) throws IOException {
    Frame frame = restored.frame();
    Restoration restoration = restored.result();
    try {
      String output = paths.output();
      List<String> notes =
          new ArrayList<>(
              steps.remarks(
                  frame,
                  restoration,
                  paths.depth(),
                  output == null ? "" : output,
                  paths.sampled()));
      List<byte[]> contents = new ArrayList<>();
      if (output != null) {
        EncodedDepth map = restored.encoder().encode(restoration, output);
        contents.add(map.bytes());
        notes.addAll(map.notes());
      }
      for (Map.Entry<Extra, String> extra : paths.extras().entrySet()) {
        contents.add(extras.encode(extra.getKey(), restored, extra.getValue(), notes::add));
      }
      if (paths.color() != null) {
        contents.add(source.colorFile(paths, frame));
      }
      notes.replaceAll(Messages::withFlags);
      JsonObject details =
          new FrameReport(
                  paths.depth(),
                  paths.guide(),
                  paths.name(),
                  frame,
                  List.of(restoration.summary()),
                  notes)
              .toJson();
      List.of("formatVersion", "depth", "guide", "output", "repeat").forEach(details::remove);
      return new EncodedFrame(new Outcome(Outcome.Status.RESTORED, paths, null, details), contents);
    } catch (DepthFileException | RuntimeException | OutOfMemoryError e) {
      return EncodedFrame.failed(paths, e);
    }
  }
}
