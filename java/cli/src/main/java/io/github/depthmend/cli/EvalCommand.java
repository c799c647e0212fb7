package io.github.depthmend.cli;

import io.github.depthmend.DepthMap;
import io.github.depthmend.MetricOptions;
import io.github.depthmend.Metrics;
import io.github.depthmend.SampleType;
import io.github.depthmend.batch.internal.frame.BadInputException;
import io.github.depthmend.batch.internal.frame.HoleFlags;
import io.github.depthmend.batch.internal.frame.Json;
import io.github.depthmend.batch.internal.frame.Settings;
import io.github.depthmend.batch.internal.run.ScoredPairs;
import io.github.depthmend.cli.picture.Pictures;
import io.github.depthmend.io.DepthWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "eval",
    customSynopsis = "depthmend eval --result PATH --truth PATH [OPTIONS]",
    description = "Score a result against its ground truth.")
final class EvalCommand extends BaseCommand {
  @Option(
      names = "--result",
      paramLabel = "FILE",
      required = true,
      description = "The map to score, or a folder of them.")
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

  @Option(
      names = "--skip-frames",
      paramLabel = "N",
      description = "Leave out the first N frames of each folder (default: 0).")
  private int skipFrames;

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
    if (skipFrames < 0) {
      throw new BadInputException("--skip-frames is " + skipFrames + ", but must be 0 or more.");
    }
    Scores scores =
        Files.isDirectory(result) || Files.isDirectory(truth)
            ? scoreFolders(options)
            : scoreFile(options);
    if (json) {
      out().print(Json.line(scores.toJson()));
    } else {
      scores.toTable(skipHoles).print(out());
    }
    return 0;
  }

  private Scores scoreFile(MetricOptions options) throws IOException {
    if (skipFrames > 0) {
      throw new BadInputException("--skip-frames applies to folders: drop it.");
    }
    Outputs outputs = new Outputs(result, truth);
    outputs.plan("--error-map", errorMap, DepthWriter.extensions());
    DepthMap scored = readDepth(result);
    DepthMap known = readDepth(truth);
    Metrics metrics = measure(new ScoredPairs.Pair(result, truth), scored, known, options);
    if (errorMap != null) {
      DepthMap errors = Metrics.errorMap(scored, known, options);
      if (Outputs.hasExtension(errorMap, "png")) {
        outputs.put(errorMap, Pictures.errors(errors, metrics));
      } else {
        outputs.put(errorMap, DepthWriter.standard(), errors, SampleType.FLOAT);
      }
    }
    write(outputs);
    Scores scores = new Scores();
    scores.add(metrics);
    return scores;
  }

  private Scores scoreFolders(MetricOptions options) throws IOException {
    if (errorMap != null) {
      throw new BadInputException("--error-map is of one frame: give two files, or drop it.");
    }
    Scores scores = new Scores();
    for (List<ScoredPairs.Pair> sequence : ScoredPairs.of(result, truth, this::tell)) {
      DepthMap before = null;
      for (ScoredPairs.Pair pair : sequence.stream().skip(skipFrames).toList()) {
        DepthMap scored = readDepth(pair.result());
        DepthMap known = readDepth(pair.truth());
        scores.add(measure(pair, scored, known, options));
        DepthMap errors = Metrics.errorMap(scored, known, options);
        if (before != null) {
          scores.addFlicker(before, errors);
        }
        before = errors;
      }
    }
    if (scores.isEmpty()) {
      throw new BadInputException("--skip-frames leaves no frame of " + result + ": lower it.");
    }
    return scores;
  }

  private static Metrics measure(
      ScoredPairs.Pair files, DepthMap scored, DepthMap known, MetricOptions options) {
    try {
      return Metrics.of(scored, known, options);
    } catch (IllegalArgumentException e) {
      throw BadInputException.because(
          files.result() + " cannot be scored against " + files.truth(), e);
    }
  }
}
