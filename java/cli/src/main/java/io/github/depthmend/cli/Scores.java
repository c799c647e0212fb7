package io.github.depthmend.cli;

import com.google.gson.JsonObject;
import io.github.depthmend.DepthMap;
import io.github.depthmend.Metrics;
import io.github.depthmend.batch.internal.frame.Json;
import io.github.depthmend.batch.internal.frame.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * The metrics of one or more frames, as {@code eval} prints them. Each is a mean over the frames.
 */
final class Scores {
  private final List<Metrics> frames = new ArrayList<>();
  private double change;
  private long changed;

  void add(Metrics frame) {
    frames.add(frame);
  }

  /** Takes the signed errors of two frames in a row. */
  void addFlicker(DepthMap before, DepthMap after) {
    if (before.width() != after.width() || before.height() != after.height()) {
      return;
    }
    for (int y = 0; y < after.height(); y++) {
      for (int x = 0; x < after.width(); x++) {
        double difference = Math.abs((double) after.get(x, y) - before.get(x, y));
        change += Double.isNaN(difference) ? 0 : difference;
        changed += Double.isNaN(difference) ? 0 : 1;
      }
    }
  }

  boolean isEmpty() {
    return frames.isEmpty();
  }

  private double mean(ToDoubleFunction<Metrics> figure) {
    return frames.stream().mapToDouble(figure).average().orElseThrow();
  }

  private OptionalDouble meanWhereKnown(Function<Metrics, OptionalDouble> figure) {
    return frames.stream().map(figure).flatMapToDouble(OptionalDouble::stream).average();
  }

  private long pixels() {
    return frames.stream().mapToLong(Metrics::pixels).sum();
  }

  double mae() {
    return mean(Metrics::mae);
  }

  OptionalDouble flicker() {
    return changed == 0 ? OptionalDouble.empty() : OptionalDouble.of(change / changed);
  }

  JsonObject toJson() {
    JsonObject fields = new JsonObject();
    fields.addProperty("formatVersion", 1);
    fields.addProperty("mae", mae());
    fields.addProperty("rmse", mean(Metrics::rmse));
    fields.addProperty("psnr", Json.orNull(OptionalDouble.of(mean(Metrics::psnr))));
    fields.addProperty("badShare", mean(Metrics::badShare));
    fields.addProperty("edgeMae", Json.orNull(meanWhereKnown(Metrics::edgeMae)));
    fields.addProperty("edgeRmse", Json.orNull(meanWhereKnown(Metrics::edgeRmse)));
    fields.addProperty("flyingShare", mean(Metrics::flyingShare));
    fields.addProperty("holeShare", mean(Metrics::holeShare));
    fields.addProperty("pixels", pixels());
    fields.addProperty("peak", mean(Metrics::peak));
    fields.addProperty("badThreshold", mean(Metrics::badThreshold));
    fields.addProperty("edgeThreshold", mean(Metrics::edgeThreshold));
    fields.addProperty("frames", frames.size());
    fields.addProperty("flicker", Json.orNull(flicker()));
    return fields;
  }

  Table toTable(boolean holesSkipped) {
    String step = Text.number(mean(Metrics::edgeThreshold), 4);
    double psnr = mean(Metrics::psnr);
    double holes = mean(Metrics::holeShare);
    Table table =
        new Table()
            .row("MAE", Text.number(mae(), 6))
            .row("RMSE", Text.number(mean(Metrics::rmse), 6))
            .row(
                "PSNR",
                Double.isInfinite(psnr) ? "infinite" : Text.number(psnr, 5) + " dB",
                "peak " + Text.number(mean(Metrics::peak), 6))
            .row(
                "Bad pixels",
                Text.percent(mean(Metrics::badShare)),
                "error above " + Text.number(mean(Metrics::badThreshold), 4))
            .row(
                "MAE near edges",
                nearEdges(meanWhereKnown(Metrics::edgeMae)),
                "steps above " + step)
            .row("RMSE near edges", nearEdges(meanWhereKnown(Metrics::edgeRmse)))
            .row(
                "Flying pixels",
                Text.percent(mean(Metrics::flyingShare)),
                "over " + step + " from any surface")
            .row(
                "Holes in the result",
                Text.percent(holes),
                holes == 0 || holesSkipped ? "" : "scored as stored, unless NaN: see --skip-holes")
            .row(
                "Pixels scored",
                Long.toString(pixels()),
                frames.size() > 1 ? "in " + frames.size() + " frames" : "");
    flicker()
        .ifPresent(
            value ->
                table.row(
                    "Flicker",
                    Text.number(value, 6),
                    "mean change of the error from frame to frame"));
    return table;
  }

  private static String nearEdges(OptionalDouble error) {
    return error.isPresent() ? Text.number(error.getAsDouble(), 6) : "no edges";
  }
}
