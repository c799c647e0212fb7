package io.github.depthmend.batch.internal.sources;

import io.github.depthmend.Camera;
import io.github.depthmend.Pose;
import io.github.depthmend.batch.internal.export.Export;
import io.github.depthmend.batch.internal.export.Shot;
import io.github.depthmend.batch.internal.plan.Plan;
import io.github.depthmend.batch.internal.plan.PlanBuilder;
import io.github.depthmend.batch.internal.plan.Rejection;
import io.github.depthmend.frame.internal.rig.Undistortion;
import io.github.depthmend.frame.internal.steps.FrameSteps;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.io.Frame;
import io.github.depthmend.recordings.Frames;
import io.github.depthmend.recordings.Recording;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** Lays a recording's results out as Open3D's RGB-D tools read them. */
public final class RecordingLayout {
  /** So many frames may be damaged before the unit is left undescribed. */
  private static final int ATTEMPTS = 8;

  private final Take take;
  private final Frames frames;
  private final PlanBuilder plan;
  private final Map<String, Integer> places = new LinkedHashMap<>();

  private RecordingLayout(Take take, Frames frames, PlanBuilder plan) {
    this.take = take;
    this.frames = frames;
    this.plan = plan;
  }

  /** The plan owns the recording. */
  public static Plan plan(
      Take take,
      Recording recording,
      Frames frames,
      PlanBuilder plan,
      FrameSteps steps,
      boolean withColor,
      PoseChoice poses)
      throws IOException {
    recording.notes().forEach(plan::note);
    frames.notes().forEach(plan::note);
    recording
        .damage()
        .forEach(damage -> plan.reject(new Rejection(false, take.location(), null, damage)));
    plan.protect(take.location());
    plan.requireApart(take.prefix(), take.location());
    RecordingLayout layout = new RecordingLayout(take, frames, plan);
    if (withColor && !frames.hasGuide()) {
      plan.note(
          "--write-color has no effect on "
              + take.location()
              + ", which is restored without colour.");
    }
    boolean copiesGuides = !steps.undistorts();
    layout.addFrames(
        withColor && frames.hasGuide(), copiesGuides && frames.hasJpegGuides() ? ".jpg" : ".png");
    if (!plan.isBagged()) {
      layout.describeTimes();
      layout.export(steps, poses);
    }
    return plan.build(new RecordedSource(recording, frames, layout.places, poses, copiesGuides));
  }

  private void addFrames(boolean withColor, String colorExtension) throws IOException {
    for (int i = 0; i < frames.size(); i++) {
      String number = numberOf(i);
      String color = withColor ? take.prefix() + "color/" + number + colorExtension : null;
      places.put(
          plan.add(
              take.prefix() + "depth/" + number + ".png",
              frames.depthName(i),
              frames.hasGuide() ? frames.guideName(i) : null,
              null,
              color),
          i);
      for (String input : List.of(frames.depthName(i), frames.guideName(i))) {
        if (!input.startsWith(take.location() + "#")) {
          plan.protect(input);
        }
      }
    }
  }

  private String numberOf(int index) {
    return String.format(Locale.ROOT, "%06d", frames.number(index));
  }

  private void describeTimes() throws IOException {
    StringBuilder table = new StringBuilder("frame,depth_time,color_time\n");
    for (int i = 0; i < frames.size(); i++) {
      table.append(
          String.format(
              Locale.ROOT,
              "%06d,%s,%s\n",
              frames.number(i),
              seconds(frames.time(i)),
              seconds(frames.guideTime(i))));
    }
    plan.describe(take.prefix() + "times.csv", table.toString());
  }

  private static String seconds(Duration time) {
    return BigDecimal.valueOf(time.toNanos(), 9).toPlainString();
  }

  private void export(FrameSteps steps, PoseChoice poses) throws IOException {
    List<Shot> shots = new ArrayList<>();
    for (int i = 0; i < frames.size(); i++) {
      Duration time = frames.guideTime(i);
      Optional<Camera> camera = Optional.empty();
      Optional<Pose> pose = Optional.empty();
      try {
        pose = poses.replaces() ? poses.at(Optional.of(time)) : frames.pose(i);
        camera = frames.camera(i);
      } catch (DepthFileException unusable) {
        // The frame's own turn will name the cause.
      }
      shots.add(
          new Shot(
              numberOf(i),
              time,
              steps.undistorts() ? camera.map(Undistortion::pinholeOf) : camera,
              pose));
    }
    Export export = Export.of(shots, plan.absolute(take.prefix()), depthScale(steps));
    for (Map.Entry<String, String> file : export.files().entrySet()) {
      plan.describe(take.prefix() + file.getKey(), file.getValue());
    }
    export.notes().forEach(plan::note);
  }

  private OptionalDouble depthScale(FrameSteps steps) throws IOException {
    for (int i = 0; i < Math.min(ATTEMPTS, frames.size()); i++) {
      try {
        Frame first = frames.read(i);
        double factor = steps.encoderFor(first, places.keySet().iterator().next()).factor();
        return first.capture().unit().stream().map(metres -> factor / metres).findAny();
      } catch (DepthFileException damaged) {
        // The next may be whole.
      }
    }
    return OptionalDouble.empty();
  }
}
