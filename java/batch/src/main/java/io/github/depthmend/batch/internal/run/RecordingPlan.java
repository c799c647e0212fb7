package io.github.depthmend.batch.internal.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import io.github.depthmend.Camera;
import io.github.depthmend.Rig;
import io.github.depthmend.batch.internal.frame.FrameSteps;
import io.github.depthmend.batch.internal.frame.Json;
import io.github.depthmend.io.Calibration;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.io.Frame;
import io.github.depthmend.recordings.Frames;
import io.github.depthmend.recordings.Recording;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** Lays a recording's results out as Open3D's RGB-D tools read them. */
final class RecordingPlan {
  /** So many frames may be damaged before the camera is left undescribed. */
  private static final int ATTEMPTS = 8;

  private final RecordingFlags.Take take;
  private final Frames frames;
  private final PlanBuilder plan;
  private final Map<String, Integer> places = new LinkedHashMap<>();
  private final Map<String, byte[]> descriptions = new LinkedHashMap<>();

  private RecordingPlan(RecordingFlags.Take take, Frames frames, PlanBuilder plan) {
    this.take = take;
    this.frames = frames;
    this.plan = plan;
  }

  /** The work owns the recording. */
  static Work of(
      RecordingFlags.Take take,
      Recording recording,
      Frames frames,
      PlanBuilder plan,
      FrameSteps steps,
      boolean withColor)
      throws IOException {
    recording.notes().forEach(plan::note);
    frames.notes().forEach(plan::note);
    recording
        .damage()
        .forEach(damage -> plan.reject(new Rejection(false, take.location(), null, damage)));
    plan.protect(take.location());
    plan.requireApart(take.prefix(), take.location());
    RecordingPlan layout = new RecordingPlan(take, frames, plan);
    layout.addFrames(withColor);
    layout.describeTimes();
    layout.describeCamera(steps);
    return new Work(
        plan.build(), new RecordedSource(recording, frames, layout.places), layout.descriptions);
  }

  private void addFrames(boolean withColor) throws IOException {
    for (int i = 0; i < frames.size(); i++) {
      String number = String.format(Locale.ROOT, "%06d", frames.number(i));
      String color =
          withColor
              ? take.prefix() + "color/" + number + (frames.hasJpegGuides() ? ".jpg" : ".png")
              : null;
      places.put(
          plan.add(
              take.prefix() + "depth/" + number + ".png",
              frames.depthName(i),
              frames.guideName(i),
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
    describe("times.csv", table.toString());
  }

  private static String seconds(Duration time) {
    return BigDecimal.valueOf(time.toNanos(), 9).toPlainString();
  }

  private void describeCamera(FrameSteps steps) throws IOException {
    for (int i = 0; i < Math.min(ATTEMPTS, frames.size()); i++) {
      Frame first;
      try {
        first = frames.read(i);
      } catch (DepthFileException damaged) {
        continue;
      }
      JsonObject config = new JsonObject();
      config.addProperty("path_dataset", ".");
      Optional<Camera> camera = first.capture().rig().map(Rig::guide);
      if (camera.isPresent()) {
        config.addProperty("path_intrinsic", "intrinsic.json");
        describe("intrinsic.json", Json.indented(forOpen3d(camera.get())));
        describe("guide-camera.json", Calibration.toJson(Rig.aligned(camera.get())));
      }
      double factor = steps.encoderFor(first, places.keySet().iterator().next()).factor();
      first
          .capture()
          .unit()
          .ifPresent(metres -> config.addProperty("depth_scale", (float) (factor / metres)));
      describe("config.json", Json.indented(config));
      return;
    }
  }

  /** Its matrix is stored column by column. */
  private static JsonObject forOpen3d(Camera camera) {
    JsonArray matrix = new JsonArray();
    DoubleStream.of(camera.fx(), 0, 0, 0, camera.fy(), 0, camera.cx(), camera.cy(), 1)
        .forEach(matrix::add);
    JsonObject json = new JsonObject();
    json.addProperty("width", camera.width());
    json.addProperty("height", camera.height());
    json.add("intrinsic_matrix", matrix);
    return json;
  }

  private void describe(String name, String text) throws IOException {
    descriptions.put(plan.reserve(take.prefix() + name), text.getBytes(UTF_8));
  }
}
