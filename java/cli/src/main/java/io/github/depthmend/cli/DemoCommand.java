package io.github.depthmend.cli;

import io.github.depthmend.DepthMap;
import io.github.depthmend.DepthRestorer;
import io.github.depthmend.Guide;
import io.github.depthmend.MetricOptions;
import io.github.depthmend.Metrics;
import io.github.depthmend.MissingValues;
import io.github.depthmend.Options;
import io.github.depthmend.Preset;
import io.github.depthmend.Quantity;
import io.github.depthmend.Restoration;
import io.github.depthmend.SampleType;
import io.github.depthmend.cli.picture.Pictures;
import io.github.depthmend.cli.synthetic.Scene;
import io.github.depthmend.cli.synthetic.Sensor;
import io.github.depthmend.cli.view.ViewPage;
import io.github.depthmend.frame.internal.text.BadInputException;
import io.github.depthmend.frame.internal.text.Text;
import io.github.depthmend.io.DepthWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "demo",
    description = "Render a room, degrade its depth, restore it, and show the errors.")
final class DemoCommand extends BaseCommand {
  private static final int WIDTH = 960;
  private static final int HEIGHT = 720;
  private static final Sensor SENSOR =
      new Sensor(Sensor.Kind.TOF, 4, Sensor.Sampling.AVERAGE, OptionalDouble.of(20), 0.03, 1);

  @Option(
      names = "--output",
      paramLabel = "FOLDER",
      description = "Where its files go (default: depthmend-demo).")
  private Path folder = Path.of("depthmend-demo");

  @Option(
      names = "--preset",
      paramLabel = "NAME",
      description = "accurate (default), fast or paper.")
  private Preset preset = Preset.ACCURATE;

  @Option(names = "--video", description = "Restore a short moving scene instead, and animate it.")
  private boolean video;

  @Option(
      names = "--view",
      paramLabel = "FILE",
      description = "Also write a page that shows input and result in 3D (.html).")
  private @Nullable Path view;

  @Override
  public Integer call() throws IOException {
    if (video) {
      animate();
    } else {
      showFrame();
    }
    return 0;
  }

  private void animate() throws IOException {
    if (preset == Preset.PAPER) {
      throw new BadInputException("--video does not apply to --preset paper: drop one of them.");
    }
    Path file = folder.resolve("video.gif");
    Outputs outputs = new Outputs();
    outputs.plan("--output", file, List.of());
    outputs.plan("--view", view, ViewPage.EXTENSIONS);
    tell("Walking through a room with a simulated time-of-flight camera.");
    Options options = Options.of(preset);
    ViewPage page = view == null ? null : new ViewPage(options, VideoDemo.FRAMES);
    VideoDemo demo;
    try (ProgressBar bar = progressBar("Restoring")) {
      demo = new VideoDemo(options, page, done -> bar.show(done, ""));
    }
    outputs.put(file, demo.gif());
    if (view != null && page != null) {
      outputs.put(view, page.toHtml());
    }
    write(outputs);
    demo.errors().print(out());
    out().println();
    out().println("The animation is " + file + ".");
    pointToPage();
  }

  private void showFrame() throws IOException {
    Path picture = folder.resolve("demo.png");
    Path colorFile = folder.resolve("color.png");
    Path truthFile = folder.resolve("truth.png");
    Path depthFile = folder.resolve("depth.png");
    Path restoredFile = folder.resolve("restored.png");
    Outputs outputs = new Outputs();
    for (Path file : List.of(picture, colorFile, truthFile, depthFile, restoredFile)) {
      outputs.plan("--output", file, List.of());
    }
    outputs.plan("--view", view, ViewPage.EXTENSIONS);

    tell("Rendering a room, and measuring it with a simulated time-of-flight camera.");
    Scene scene = Scene.render(WIDTH, HEIGHT);
    DepthMap truth = inWholeMillimetres(scene.depth());
    Guide guide = Guide.of(scene.color());
    DepthMap depth =
        inWholeMillimetres(SENSOR.measure(truth, MissingValues.standard(), Quantity.DEPTH))
            .withCapture(Scene.CAPTURE);
    Options options = Options.of(preset);
    Restoration result;
    try (DepthRestorer restorer = DepthRestorer.create(options);
        ProgressBar bar = progressBar("Restoring")) {
      result = restorer.restore(depth, guide, done -> bar.show(done, ""));
    }

    outputs.put(picture, Pictures.comparison(depth, guide, options, result, scene.depth()));
    outputs.put(colorFile, scene.color());
    outputs.put(truthFile, DepthWriter.standard(), truth, SampleType.UNSIGNED_16);
    outputs.put(depthFile, DepthWriter.standard(), depth, SampleType.UNSIGNED_16);
    outputs.put(restoredFile, DepthWriter.standard(), result.depth(), SampleType.UNSIGNED_16);
    if (view != null) {
      ViewPage page = new ViewPage(options, 1).withIntrinsics(scene.intrinsics());
      page.add(0, "The demo's room", depth, guide, result, 1);
      outputs.put(view, page.toHtml());
    }
    write(outputs);

    Table table = new Table().row("", "Size", "MAE", "RMSE", "Flying pixels", "Holes");
    addErrors(table, "Before", depth, truth);
    addErrors(table, "After", result.depth(), truth);
    table.print(out());
    out().println();
    out().println(result.summary());
    out().println("The picture is " + picture + ", beside the scene's files.");
    pointToPage();
  }

  private void pointToPage() {
    if (view != null) {
      out().println("To turn it in 3D, open " + view + " in a browser.");
    }
  }

  /** As its file will hold it, so that the other commands get the same figures from it. */
  private static DepthMap inWholeMillimetres(DepthMap map) {
    float[] values = map.toFloatArray();
    short[] rounded = new short[values.length];
    for (int i = 0; i < values.length; i++) {
      rounded[i] = (short) Math.round(values[i]);
    }
    return DepthMap.ofUnsigned16(map.width(), map.height(), rounded);
  }

  /** Each pixel is scored with the sample that covers it. Holes are counted, not scored. */
  private static void addErrors(Table table, String name, DepthMap map, DepthMap truth) {
    float[] enlarged = new float[WIDTH * HEIGHT];
    for (int i = 0; i < enlarged.length; i++) {
      enlarged[i] = map.get(i % WIDTH * map.width() / WIDTH, i / WIDTH * map.height() / HEIGHT);
    }
    Metrics metrics =
        Metrics.of(
            DepthMap.ofFloat(WIDTH, HEIGHT, enlarged),
            truth,
            MetricOptions.standard().withSkipHoles(true));
    table.row(
        name,
        map.width() + " x " + map.height(),
        String.format(Locale.ROOT, "%.1f mm", metrics.mae()),
        String.format(Locale.ROOT, "%.1f mm", metrics.rmse()),
        Text.percent(metrics.flyingShare()),
        Text.percent(metrics.holeShare()));
  }
}
