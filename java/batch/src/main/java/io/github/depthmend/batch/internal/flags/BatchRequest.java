package io.github.depthmend.batch.internal.flags;

import io.github.depthmend.Options;
import io.github.depthmend.batch.internal.plan.Destination;
import io.github.depthmend.batch.internal.plan.FramePaths;
import io.github.depthmend.batch.internal.plan.FrameSource;
import io.github.depthmend.batch.internal.plan.Plan;
import io.github.depthmend.batch.internal.plan.PlanBuilder;
import io.github.depthmend.batch.internal.plan.Rejection;
import io.github.depthmend.batch.internal.sources.FileSource;
import io.github.depthmend.batch.internal.sources.PoseChoice;
import io.github.depthmend.batch.internal.sources.RecordingLayout;
import io.github.depthmend.batch.internal.sources.Take;
import io.github.depthmend.batch.internal.storage.Storage;
import io.github.depthmend.batch.internal.workers.Clip;
import io.github.depthmend.batch.internal.workers.FrameEncoder;
import io.github.depthmend.frame.internal.flags.SideFiles;
import io.github.depthmend.frame.internal.output.Extra;
import io.github.depthmend.frame.internal.output.ExtraEncoder;
import io.github.depthmend.frame.internal.output.PointCloud;
import io.github.depthmend.frame.internal.steps.FrameSteps;
import io.github.depthmend.frame.internal.text.BadInputException;
import io.github.depthmend.frame.internal.text.Messages;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.recordings.Recording;
import io.github.depthmend.recordings.Selection;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** What the flags ask for, checked and with the files that they name read. It writes nothing. */
public final class BatchRequest {
  private final BatchFlags flags;
  private final FrameSteps steps;
  private final Destination destination;
  private final PoseChoice poses;
  private final SideFiles side;
  private final Storage storage;

  public BatchRequest(BatchFlags flags, SideFiles side, Storage storage) throws IOException {
    this.flags = flags;
    this.steps = flags.frame.steps(side);
    this.destination = flags.destination(storage);
    this.poses = flags.poses(side);
    this.side = side;
    this.storage = storage;
  }

  public BatchFlags flags() {
    return flags;
  }

  public FrameSteps steps() {
    return steps;
  }

  public Destination destination() {
    return destination;
  }

  /** None if the frames are files. */
  public List<Take> findRecordings() throws IOException {
    return flags.recording.find(storage);
  }

  public List<String> warnings() {
    return flags.frame.warnings(flags.recording.isGiven());
  }

  public FrameEncoder encoder(
      FrameSource source, ExtraEncoder.@Nullable Painter painter, FrameEncoder.Witness witness) {
    return new FrameEncoder(
        steps, new ExtraEncoder(flags.cloud().orElse(null), painter), source, witness);
  }

  /** All that decides a frame's files but its inputs. Resume records hold its checksum. */
  public String describe(Options used) {
    return steps.describe(used)
        + (flags.isTemporal() ? " temporal" : "")
        + flags.cloud().map(PointCloud::describe).orElse("")
        // The files' checksums alone would not tell which kinds they are.
        + (Set.of(Extra.UNCERTAINTY).containsAll(destination.extras().keySet())
            ? ""
            : destination.extras().keySet().toString());
  }

  public FrameSource files() {
    return new FileSource(steps.reader(), storage::open, poses);
  }

  /**
   * {@code report} is a file that the caller will write, which must be none of the frames' files.
   */
  public Plan planFiles(@Nullable String report) throws IOException {
    PlanBuilder plan = builder(destination, report);
    flags.frames.pair(storage, plan);
    return withPosesChecked(plan.build(files()));
  }

  public Plan planRecording(
      Take take, Destination destination, @Nullable String report, DoubleConsumer progress)
      throws IOException {
    Selection selection = flags.recording.selection(flags.frames.givenTolerance(), steps);
    Recording recording = Recording.open(storage, take.location(), progress);
    try {
      return withPosesChecked(
          RecordingLayout.plan(
              take,
              recording,
              recording.frames(selection),
              builder(destination, report),
              steps,
              flags.recording.writesColor(),
              poses));
    } catch (IOException | RuntimeException e) {
      recording.close();
      throw e;
    }
  }

  /** One of several recordings that is at fault costs only itself. */
  public Plan planOneOfSeveral(
      Take take, Destination destination, @Nullable String report, DoubleConsumer progress)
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
      return Plan.withoutFrames(List.of(rejection), files());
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
  private Plan withPosesChecked(Plan plan) {
    if (poses.trajectory() == null || !flags.isTemporal()) {
      return plan;
    }
    long bare =
        plan.frames().stream()
            .filter(frame -> poses.at(plan.source().time(frame)).isEmpty())
            .count();
    return bare == 0
        ? plan
        : plan.withNote(
            "--poses has none for the time of %s of the %s frames, so their motion is estimated from the guides."
                .formatted(bare, plan.frames().size()));
  }

  public List<Clip> clips(List<FramePaths> frames) {
    return flags.isTemporal() ? Clip.inSequence(frames) : Clip.alone(frames);
  }
}
