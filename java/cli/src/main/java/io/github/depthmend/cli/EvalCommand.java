package io.github.depthmend.cli;

import com.google.gson.JsonObject;
import io.github.depthmend.DepthMap;
import io.github.depthmend.MetricOptions;
import io.github.depthmend.Metrics;
import io.github.depthmend.SampleType;
import io.github.depthmend.cli.picture.Pictures;
import io.github.depthmend.frame.BadInputException;
import io.github.depthmend.frame.HoleFlags;
import io.github.depthmend.frame.Json;
import io.github.depthmend.frame.Settings;
import io.github.depthmend.frame.Text;
import io.github.depthmend.io.DepthWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "eval",
    customSynopsis = "depthmend eval --result FILE --truth FILE [OPTIONS]",
    description = "Score a result against its ground truth.")
final class EvalCommand extends BaseCommand {
  @Option(
      names = "--result",
      paramLabel = "FILE",
      required = true,
      description = "The map to score.")
  private Path result = UNSET;

  @Option(
      names = "--truth",
      paramLabel = "FILE",
      required = true,
      description = "The ground truth, of the same size and units. Its holes are not scored.")
  private Path truth = UNSET;

  @Option(names = "--json", description = "Print one JSON object instead of a table.")
  private boolean json;

  @Option(
      names = "--error-map",
      paramLabel = "FILE",
      description =
          "Also write result minus truth: a picture (.png), or floats (.npy, .tif, .pfm).")
  private @Nullable Path errorMap;

  @Option(
      names = "--peak",
      paramLabel = "DEPTH",
      description = "The peak for PSNR (default: 255 for an 8-bit truth, else its largest value).")
  private @Nullable Double peak;

  @Option(
      names = "--bad-threshold",
      paramLabel = "DEPTH",
      description = "A larger error makes a bad pixel (default: peak / 255).")
  private @Nullable Double badThreshold;

  @Option(
      names = "--edge-threshold",
      paramLabel = "DEPTH",
      description = "A larger step in the truth is an edge (default: 5 * peak / 255).")
  private @Nullable Double edgeThreshold;

  @Option(
      names = "--skip-holes",
      description = "Leave out the result's holes, instead of scoring their values.")
  private boolean skipHoles;

  @Mixin private final HoleFlags holes = new HoleFlags();

  @Override
  public Integer call() throws IOException {
    MetricOptions options =
        new Settings<>(MetricOptions.standard().withMissingValues(holes.rule()))
            .set("--peak", peak, MetricOptions::withPeak)
            .set("--bad-threshold", badThreshold, MetricOptions::withBadThreshold)
            .set("--edge-threshold", edgeThreshold, MetricOptions::withEdgeThreshold)
            .get()
            .withSkipHoles(skipHoles);
    Outputs outputs = new Outputs(result, truth);
    outputs.plan("--error-map", errorMap, DepthWriter.extensions());
    DepthMap scored = readDepth(result);
    DepthMap known = readDepth(truth);
    Metrics metrics;
    try {
      metrics = Metrics.of(scored, known, options);
    } catch (IllegalArgumentException e) {
      throw BadInputException.because(result + " cannot be scored against " + truth, e);
    }
    if (errorMap != null) {
      DepthMap errors = Metrics.errorMap(scored, known, options);
      if (Outputs.hasExtension(errorMap, "png")) {
        outputs.put(errorMap, Pictures.errors(errors, metrics));
      } else {
        outputs.put(errorMap, DepthWriter.standard(), errors, SampleType.FLOAT);
      }
    }
    write(outputs);
    if (json) {
      out().print(Json.line(toJson(metrics)));
    } else {
      toTable(metrics).print(out());
    }
    return 0;
  }

  private static JsonObject toJson(Metrics metrics) {
    JsonObject fields = new JsonObject();
    fields.addProperty("formatVersion", 1);
    fields.addProperty("mae", metrics.mae());
    fields.addProperty("rmse", metrics.rmse());
    fields.addProperty("psnr", Json.orNull(OptionalDouble.of(metrics.psnr())));
    fields.addProperty("badShare", metrics.badShare());
    fields.addProperty("edgeMae", Json.orNull(metrics.edgeMae()));
    fields.addProperty("edgeRmse", Json.orNull(metrics.edgeRmse()));
    fields.addProperty("flyingShare", metrics.flyingShare());
    fields.addProperty("holeShare", metrics.holeShare());
    fields.addProperty("pixels", metrics.pixels());
    fields.addProperty("peak", metrics.peak());
    fields.addProperty("badThreshold", metrics.badThreshold());
    fields.addProperty("edgeThreshold", metrics.edgeThreshold());
    return fields;
  }

  private Table toTable(Metrics metrics) {
    String step = Text.number(metrics.edgeThreshold(), 4);
    return new Table()
        .row("MAE", Text.number(metrics.mae(), 6))
        .row("RMSE", Text.number(metrics.rmse(), 6))
        .row(
            "PSNR",
            metrics.rmse() == 0 ? "infinite" : Text.number(metrics.psnr(), 5) + " dB",
            "peak " + Text.number(metrics.peak(), 6))
        .row(
            "Bad pixels",
            Text.percent(metrics.badShare()),
            "error above " + Text.number(metrics.badThreshold(), 4))
        .row("MAE near edges", nearEdges(metrics.edgeMae()), "steps above " + step)
        .row("RMSE near edges", nearEdges(metrics.edgeRmse()))
        .row(
            "Flying pixels",
            Text.percent(metrics.flyingShare()),
            "over " + step + " from any surface")
        .row(
            "Holes in the result",
            Text.percent(metrics.holeShare()),
            metrics.holeShare() == 0 || skipHoles
                ? ""
                : "scored as stored, unless NaN: see --skip-holes")
        .row("Pixels scored", Long.toString(metrics.pixels()));
  }

  private static String nearEdges(OptionalDouble error) {
    return error.isPresent() ? Text.number(error.getAsDouble(), 6) : "no edges";
  }
}
