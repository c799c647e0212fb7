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
import io.github.depthmend.batch.internal.frame.Text;
import io.github.depthmend.cli.picture.Animation;
import io.github.depthmend.cli.picture.Pictures;
import io.github.depthmend.cli.synthetic.Scene;
import io.github.depthmend.cli.synthetic.Sensor;
import java.io.IOException;
import java.util.OptionalDouble;
import java.util.function.DoubleConsumer;

/** A short walk through the demo's room, restored frame by frame and as a stream. */
final class VideoDemo {
  private static final int WIDTH = 480;
  private static final int HEIGHT = 360;
  private static final int FRAMES = 20;

  /** The frames in which a stream's history is still building up. */
  private static final int UNSCORED = 5;

  private final Scores alone = new Scores();
  private final Scores streamed = new Scores();
  private final Animation animation = new Animation();

  VideoDemo(Options options, DoubleConsumer progress) {
    try (DepthRestorer restorer = DepthRestorer.create(options);
        DepthStream stream = DepthStream.create(options)) {
      DepthMap[] before = new DepthMap[2];
      for (int frame = 0; frame < FRAMES; frame++) {
        Scene scene = Scene.render(WIDTH, HEIGHT, frame / (FRAMES - 1.0));
        Guide guide = Guide.of(scene.color());
        DepthMap depth =
            new Sensor(
                    Sensor.Kind.TOF, 2, Sensor.Sampling.AVERAGE, OptionalDouble.of(20), 0.03, frame)
                .measure(scene.depth(), MissingValues.standard(), Quantity.DEPTH);
        DepthMap[] results = {
          restorer.restore(depth, guide).depth(), stream.restore(depth, guide).depth()
        };
        animation.add(Pictures.inputAndResult(depth, results[1]));
        for (int way = 0; way < 2 && frame >= UNSCORED; way++) {
          Scores scores = way == 0 ? alone : streamed;
          DepthMap errors = Metrics.errorMap(results[way], scene.depth(), MetricOptions.standard());
          scores.add(Metrics.of(results[way], scene.depth()));
          if (frame > UNSCORED) {
            scores.addFlicker(before[way], errors);
          }
          before[way] = errors;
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
        .row(row("Frame by frame", alone))
        .row(row("As a stream", streamed));
  }

  private static String[] row(String name, Scores scores) {
    return new String[] {
      name,
      Text.number(scores.mae(), 3) + " mm",
      Text.number(scores.flicker().orElseThrow(), 3) + " mm"
    };
  }
}
