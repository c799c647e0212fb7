package io.github.depthmend.cli;

import io.github.depthmend.DepthMap;
import io.github.depthmend.DepthRestorer;
import io.github.depthmend.DepthStream;
import io.github.depthmend.Guide;
import io.github.depthmend.MetricOptions;
import io.github.depthmend.Metrics;
import io.github.depthmend.MissingValues;
import io.github.depthmend.Options;
import io.github.depthmend.Quantity;
import io.github.depthmend.Restoration;
import io.github.depthmend.cli.picture.Animation;
import io.github.depthmend.cli.picture.Pictures;
import io.github.depthmend.cli.synthetic.Scene;
import io.github.depthmend.cli.synthetic.Sensor;
import io.github.depthmend.cli.view.ViewPage;
import io.github.depthmend.frame.internal.text.Text;
import java.io.IOException;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** A short walk through the demo's room, restored frame by frame and as a stream. */
final class VideoDemo {
  static final int FRAMES = 20;

  private static final int WIDTH = 480;
  private static final int HEIGHT = 360;

  /** The frames in which a stream's history is still building up. */
  private static final int UNSCORED = 5;

  /** Frame by frame, and as a stream. */
  private final List<Scores> scores = List.of(new Scores(), new Scores());

  private final List<Flicker> flickers = List.of(new Flicker(), new Flicker());
  private final Animation animation = new Animation();

  VideoDemo(Options options, @Nullable ViewPage page, DoubleConsumer progress) throws IOException {
    try (DepthRestorer restorer = DepthRestorer.create(options);
        DepthStream stream = DepthStream.create(options)) {
      for (int frame = 0; frame < FRAMES; frame++) {
        Scene scene = Scene.render(WIDTH, HEIGHT, frame / (FRAMES - 1.0));
        Guide guide = Guide.of(scene.color());
        DepthMap depth =
            new Sensor(
                    Sensor.Kind.TOF, 2, Sensor.Sampling.AVERAGE, OptionalDouble.of(20), 0.03, frame)
                .measure(scene.depth(), MissingValues.standard(), Quantity.DEPTH)
                .withCapture(Scene.CAPTURE);
        Restoration next = stream.restore(depth, guide);
        DepthMap[] results = {restorer.restore(depth, guide).depth(), next.depth()};
        if (page != null) {
          page.withIntrinsics(scene.intrinsics())
              .add(frame, "The demo's room, as a stream", depth, guide, next, 1);
        }
        animation.add(Pictures.inputAndResult(depth, results[1]));
        for (int way = 0; way < 2 && frame >= UNSCORED; way++) {
          scores.get(way).add(Metrics.of(results[way], scene.depth()));
          flickers
              .get(way)
              .next(Metrics.errorMap(results[way], scene.depth(), MetricOptions.standard()));
        }
        progress.accept((frame + 1.0) / FRAMES);
      }
    }
  }

  byte[] gif() throws IOException {
    return animation.toGif();
  }

  Table errors() {
    return new Table()
        .row("", "MAE", "Flicker")
        .row(row("Frame by frame", 0))
        .row(row("As a stream", 1));
  }

  private String[] row(String name, int way) {
    return new String[] {
      name,
      Text.number(scores.get(way).of(Figure.MAE).orElseThrow(), 3) + " mm",
      Text.number(flickers.get(way).mean().orElseThrow(), 3) + " mm"
    };
  }
}
