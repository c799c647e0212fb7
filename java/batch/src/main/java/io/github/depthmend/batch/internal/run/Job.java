package io.github.depthmend.batch.internal.run;

import io.github.depthmend.Options;
import io.github.depthmend.batch.internal.frame.BadInputException;
import io.github.depthmend.batch.internal.frame.FrameSteps;
import io.github.depthmend.batch.internal.frame.Messages;
import io.github.depthmend.batch.internal.frame.SideFiles;
import io.github.depthmend.batch.internal.output.Extra;
import io.github.depthmend.batch.internal.output.ExtraEncoder;
import io.github.depthmend.batch.internal.output.PointCloud;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.recordings.Recording;
import io.github.depthmend.recordings.Selection;
import io.github.depthmend.recordings.Trajectory;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** What the flags ask for, ready to be planned. It writes nothing. */
final class Job {
  final BatchFlags flags;
  final FrameSteps steps;
  final Destination destination;
  private final SideFiles side;
  private final Storage storage;
  private @Nullable Trajectory trajectory;

  Job(BatchFlags flags, SideFiles side, Storage storage) throws IOException {
    this.flags = flags;
    this.steps = flags.frame.steps(side);
    this.destination = flags.destination(storage);
    this.side = side;
    this.storage = storage;
    for (SideFiles.Content file : side.of("--poses")) {
      trajectory = Trajectory.ofTum(file.name(), file.bytes());
    }
  }

  List<String> warnings() {
    return flags.frame.warnings(flags.recording.isGiven());
  }

  Encoding encoding(
      FrameSource source, ExtraEncoder.@Nullable Painter painter, Encoding.Witness witness) {
    return new Encoding(
        steps, new ExtraEncoder(flags.cloud().orElse(null), painter), source, witness);
  }

  /** All that decides a frame's files but its inputs. Resume records hold its checksum. */
  String describe(Options used) {
    return steps.describe(used)
        + (flags.temporal ? " temporal" : "")
        + flags.cloud().map(PointCloud::describe).orElse("")
        // The files' checksums alone would not tell which kinds they are.
        + (Set.of(Extra.UNCERTAINTY).containsAll(destination.extras().keySet())
            ? ""
            : destination.extras().keySet().toString());
  }

  FrameSource files() {
    return posed(new FileSource(steps.reader(), storage::open));
  }

  private FrameSource posed(FrameSource source) {
    return flags.replacesPoses() ? new PosedSource(source, trajectory) : source;
  }

  /**
   * {@code report} is a file that the caller will write, which must be none of the frames' files.
   */
  Work planFiles(@Nullable String report) throws IOException {
    PlanBuilder plan = builder(destination, report);
    flags.frames.pair(storage, plan);
    return checked(new Work(plan.build(), files(), Map.of(), null));
  }

  Work planRecording(
      RecordingFlags.Take take,
      Destination destination,
      @Nullable String report,
      DoubleConsumer progress)
      throws IOException {
    Selection selection = steps.overrule(flags.recording.selection(flags.frames.givenTolerance()));
    Recording recording = Recording.open(storage, take.location(), progress);
    try {
      Work work =
          RecordingPlan.of(
              take,
              recording,
              recording.frames(selection),
              builder(destination, report),
              steps,
              flags.recording.writesColor(),
              flags.replacesPoses()
                  ? time -> Optional.ofNullable(trajectory).flatMap(known -> known.at(time))
                  : null);
      return checked(
          new Work(work.plan(), posed(work.source()), work.descriptions(), work.recorded()));
    } catch (IOException | RuntimeException e) {
      recording.close();
      throw e;
    }
  }

  /** One of several recordings that is at fault costs only itself. */
  Work planOneOfSeveral(
      RecordingFlags.Take take,
      Destination destination,
      @Nullable String report,
      DoubleConsumer progress)
      throws IOException {
    try {
      return planRecording(take, destination, report, progress);
    } catch (BadInputException | DepthFileException e) {
      if (e instanceof DepthFileException file && !file.isBadInput()) {
        throw file;
      }
      Rejection rejection =
          new Rejection(
              false, take.location(), null, Messages.withFlags(String.valueOf(e.getMessage())));
      return new Work(new Plan(List.of(), List.of(rejection), List.of()), files(), Map.of(), null);
    }
  }

  private PlanBuilder builder(Destination destination, @Nullable String report) throws IOException {
    PlanBuilder plan = new PlanBuilder(storage, destination, flags.frames.format(), report);
    for (String file : side.names()) {
      plan.protect(file);
    }
    return plan;
  }

  /** Says so if the trajectory does not cover the frames. */
  private Work checked(Work work) {
    Plan plan = work.plan();
    long bare =
        trajectory != null && work.source() instanceof PosedSource posed
            ? plan.frames().stream().filter(frame -> posed.pose(frame).isEmpty()).count()
            : 0;
    if (bare == 0 || !flags.temporal) {
      return work;
    }
    List<String> notes = new ArrayList<>(plan.notes());
    notes.add(
        "--poses has none for the time of %s of the %s frames, so their motion is estimated from the guides."
            .formatted(bare, plan.frames().size()));
    return new Work(
        new Plan(plan.frames(), plan.rejections(), notes),
        work.source(),
        work.descriptions(),
        work.recorded());
  }

  List<Run> runs(List<FramePaths> frames) {
    return flags.temporal ? Run.inSequence(frames) : Run.alone(frames);
  }
}
