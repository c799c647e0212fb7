package io.github.depthmend.cli.view;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import io.github.depthmend.Camera;
import io.github.depthmend.DepthMap;
import io.github.depthmend.Guide;
import io.github.depthmend.MissingValues;
import io.github.depthmend.Options;
import io.github.depthmend.Quantity;
import io.github.depthmend.Restoration;
import io.github.depthmend.frame.internal.output.PointCloud;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentSkipListMap;
import org.jspecify.annotations.Nullable;

/** One HTML file that shows inputs and results in 3D. Many threads may add its frames. */
public final class ViewPage {
  public static final List<String> EXTENSIONS = List.of("html", "htm");
  public static final int MOST_FRAMES = 30;

  /** What a phone can still turn. */
  private static final int MOST_PIXELS_IN_A_FRAME = 1_000_000;

  private static final int MOST_PIXELS_IN_ALL = 3_500_000;

  /** A focal length, as a share of the longer side, that is usual for depth cameras. */
  private static final double GUESSED_FOCAL_SHARE = 0.85;

  private final Options options;
  private final int framesInRun;
  private final int pixelsInAFrame;
  private final Map<Integer, JsonObject> frames = new ConcurrentSkipListMap<>();
  private double @Nullable [] intrinsics;

  /** Of a run with so many frames, it shows the first {@link #MOST_FRAMES}. */
  public ViewPage(Options options, int frames) {
    this.options = options;
    framesInRun = frames;
    int shown = Math.max(1, Math.min(frames, MOST_FRAMES));
    pixelsInAFrame = Math.min(MOST_PIXELS_IN_A_FRAME, MOST_PIXELS_IN_ALL / shown);
  }

  /** Sets fx, fy, cx and cy, in pixels of the result, for the frames that are added next. */
  public ViewPage withIntrinsics(double @Nullable [] intrinsics) {
    this.intrinsics = intrinsics == null ? null : intrinsics.clone();
    return this;
  }

  /**
   * Keeps a frame, compressed.
   *
   * @param index its place in the run
   * @param input null for a scan
   * @param factor turns the input's units into the output's
   */
  public void add(
      int index,
      String name,
      @Nullable DepthMap input,
      @Nullable Guide guide,
      Restoration result,
      double factor)
      throws IOException {
    if (index >= MOST_FRAMES) {
      return;
    }
    DepthMap depth = result.depth();
    Optional<Camera> camera = PointCloud.cameraOf(depth, intrinsics);
    boolean disparity = options.quantity() == Quantity.DISPARITY && result.registered().isEmpty();
    Grid restored = Grid.of(depth, pixelsInAFrame);

    JsonObject frame = new JsonObject();
    frame.addProperty("name", withoutAbsoluteFolders(name));
    frame.addProperty("factor", factor);
    frame.addProperty("unit", disparity ? "" : unitName(depth.capture().unit(), factor));
    frame.addProperty("disparity", disparity);
    frame.addProperty("guessedCamera", camera.isEmpty());
    frame.add("rays", Rays.toJson(camera.orElseGet(() -> guessedCamera(depth))));
    frame.add("result", restored.toJson());
    frame.add("input", inputOf(input, result).map(Grid::toJson).orElse(null));
    frame.add(
        "bounds",
        result
            .uncertainty()
            .map(bounds -> Grid.of(bounds, pixelsInAFrame).map(BoundLadder::stepAbove).toJson())
            .orElse(null));
    frame.addProperty(
        "guide",
        guide == null || guide.isBlank()
            ? null
            : Packing.jpeg(guide, restored.columns(), restored.rows()));
    frames.put(index, frame);
  }

  /** A page gets passed on. After # comes a recording's topic, whose slashes stay. */
  private static String withoutAbsoluteFolders(String name) {
    return name.replaceFirst("^(/|[A-Z]:\\\\)([^#]*[/\\\\])?", "");
  }

  private static Camera guessedCamera(DepthMap depth) {
    int width = depth.width();
    int height = depth.height();
    double focal = GUESSED_FOCAL_SHARE * Math.max(width, height);
    return Camera.pinhole(width, height, focal, focal, (width - 1) / 2.0, (height - 1) / 2.0);
  }

  /** The samples as the restorer saw them: in the result's view, and with the same holes. */
  private Optional<Grid> inputOf(@Nullable DepthMap input, Restoration result) {
    MissingValues rule = options.missingValues();
    double marker = result.summary().assumedMarker().orElse(Double.NaN);
    return result
        .registered()
        .map(samples -> Grid.ofSamples(samples, pixelsInAFrame, Float::isNaN))
        .or(
            () ->
                Optional.ofNullable(input)
                    .map(
                        samples ->
                            Grid.ofSamples(
                                samples,
                                pixelsInAFrame,
                                value -> rule.isMissing(value) || value == marker)));
  }

  private static String unitName(OptionalDouble unit, double factor) {
    double metres = unit.orElse(Double.NaN) / factor;
    return Math.abs(metres - 1) < 1e-6 ? "m" : Math.abs(1000 * metres - 1) < 1e-6 ? "mm" : "";
  }

  public boolean isEmpty() {
    return frames.isEmpty();
  }

  public byte[] toHtml() throws IOException {
    JsonArray shown = new JsonArray();
    frames.values().forEach(shown::add);
    JsonObject content = new JsonObject();
    content.addProperty("formatVersion", 1);
    content.addProperty("framesInRun", framesInRun);
    content.add("frames", shown);
    return Template.filledWith(content);
  }
}
