package io.github.depthmend.cli;

import io.github.depthmend.DepthMap;
import io.github.depthmend.MetricOptions;
import io.github.depthmend.Metrics;
import io.github.depthmend.SampleType;
import io.github.depthmend.batch.internal.pairing.ScoredPairs;
import io.github.depthmend.batch.internal.pairing.ScoredPairs.Pair;
import io.github.depthmend.cli.Evaluation.Method;
import io.github.depthmend.cli.picture.Pictures;
import io.github.depthmend.frame.internal.flags.HoleFlags;
import io.github.depthmend.frame.internal.text.BadInputException;
import io.github.depthmend.frame.internal.text.Json;
import io.github.depthmend.frame.internal.text.Settings;
import io.github.depthmend.io.DepthWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "eval",
    customSynopsis = "depthmend eval --result PATH --truth PATH [OPTIONS]",
    description = "Score results against their ground truth.")
final class EvalCommand extends BaseCommand {
  @Option(
      names = "--result",
      paramLabel = "PATH",
      required = true,
      description = "The map to score, or a folder of them. Repeat it to compare methods.")
  private List<Path> results = new ArrayList<>();

  @Option(
      names = "--truth",
      paramLabel = "PATH",
      required = true,
      description = "The ground truth, of the same size. Its holes are not scored.")
  private Path truth = UNSET;

  @Option(
      names = "--name",
      paramLabel = "TEXT",
      description = "What to call each --result, in their order (default: its path).")
  private List<String> names = new ArrayList<>();

  @Option(
      names = "--result-scale",
      paramLabel = "STEPS",
      description = "The result's steps in a metre: one for all, or one for each (default: 1).")
  private List<Double> resultScales = new ArrayList<>();

  @Option(
      names = "--truth-scale",
      paramLabel = "STEPS",
      description = "The truth's steps in a metre, such as 1000 for millimetres (default: 1).")
  private double truthScale = 1;

  @Option(
      names = "--output-scale",
      paramLabel = "STEPS",
      description = "The same for the errors and thresholds (default: 1).")
  private double outputScale = 1;

  @Mixin private final ScoredRegion region = new ScoredRegion();

  @Option(names = "--json", description = "Print one JSON object instead of a table.")
  private boolean json;

  @Option(names = "--csv", description = "Print CSV instead of a table.")
  private boolean csv;

  @Option(names = "--per-frame", description = "Give a row for each frame.")
  private boolean perFrame;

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

  @Option(
      names = "--sequence",
      negatable = true,
      description = "Whether a folder is a video, which has a flicker (default: its truths tell).")
  private @Nullable Boolean sequence;

  @Mixin private final HoleFlags holes = new HoleFlags();

  @Override
  public Integer call() throws IOException {
    MetricOptions options =
        new Settings<>(MetricOptions.standard())
            .set("--peak", peak, MetricOptions::withPeak)
            .set("--bad-threshold", badThreshold, MetricOptions::withBadThreshold)
            .set("--edge-threshold", edgeThreshold, MetricOptions::withEdgeThreshold)
            .get()
            .withSkipHoles(skipHoles);
    boolean folders = Files.isDirectory(truth) || results.stream().anyMatch(Files::isDirectory);
    checkFlags(folders);
    List<Method> methods = methods();
    Evaluation evaluation =
        new Evaluation(
            methods, options, holes.rule(), factorOf("--truth-scale", truthScale), region);
    Outputs outputs = new Outputs(results.get(0), truth, region.mask());
    outputs.plan("--error-map", errorMap, DepthWriter.extensions());
    region.prepare(results.get(0));
    for (List<List<Pair>> frames : folders ? framesOfFolders() : List.of(List.of(frameOfFiles()))) {
      evaluation.score(
          frames, sequence, (errors, metrics) -> putErrorMap(outputs, errors, metrics));
    }
    List<String> warnings = evaluation.warnings();
    write(outputs);

    ScoreSheet sheet = new ScoreSheet(methods, perFrame);
    if (json) {
      out().print(Json.line(sheet.toJson()));
    } else if (csv) {
      out().print(sheet.toCsv());
    } else {
      sheet.printTables(out(), skipHoles);
    }
    // Last, where a long table does not push them off the screen.
    out().flush();
    warnings.forEach(this::tell);
    return 0;
  }

  private void checkFlags(boolean folders) {
    require(!(json && csv), "--json and --csv both go to standard output: drop one.");
    require(skipFrames >= 0, "--skip-frames is " + skipFrames + ", but must be 0 or more.");
    require(folders || skipFrames == 0, "--skip-frames applies to folders: drop it.");
    require(
        errorMap == null || (!folders && results.size() == 1),
        "--error-map is of one frame: give two files, or drop it.");
    require(
        names.isEmpty() || names.size() == results.size(),
        "--name must be given once for each --result, or not at all.");
    require(
        resultScales.size() <= 1 || resultScales.size() == results.size(),
        "--result-scale must be given once for each --result, or once for all.");
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new BadInputException(otherwise);
    }
  }

  private List<Method> methods() {
    List<Method> methods = new ArrayList<>();
    for (int i = 0; i < results.size(); i++) {
      double scale = resultScales.isEmpty() ? 1 : resultScales.get(i % resultScales.size());
      String name = names.isEmpty() ? results.get(i).toString() : names.get(i);
      methods.add(new Method(name, factorOf("--result-scale", scale)));
    }
    return methods;
  }

  private double factorOf(String flag, double scale) {
    return checkedScale("--output-scale", outputScale) / checkedScale(flag, scale);
  }

  private static double checkedScale(String flag, double scale) {
    require(
        scale >= 1e-9 && scale <= 1e9,
        flag + " is " + scale + ", but must be from 1e-9 to 1e9: 1000 stands for millimetres.");
    return scale;
  }

  private List<Pair> frameOfFiles() {
    String name = String.valueOf(truth.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
    return results.stream().map(result -> new Pair(name, result, truth)).toList();
  }

  /** For each subfolder, the frames that every method has: means over others would not compare. */
  private List<List<List<Pair>>> framesOfFolders() throws IOException {
    List<List<Pair>> leading = ScoredPairs.of(results.get(0), truth, this::tell);
    List<Map<Path, Pair>> others = new ArrayList<>();
    for (Path result : results.subList(1, results.size())) {
      Map<Path, Pair> byTruth = new HashMap<>();
      ScoredPairs.of(result, truth, this::tell).stream()
          .flatMap(List::stream)
          .forEach(pair -> byTruth.put(pair.truth(), pair));
      others.add(byTruth);
    }
    List<List<List<Pair>>> folders = new ArrayList<>();
    for (List<Pair> folder : leading) {
      folders.add(
          folder.stream()
              .skip(skipFrames)
              .filter(pair -> others.stream().allMatch(other -> other.containsKey(pair.truth())))
              .map(
                  pair ->
                      Stream.concat(
                              Stream.of(pair),
                              others.stream().map(other -> other.get(pair.truth())))
                          .toList())
              .toList());
    }
    require(
        leading.stream().anyMatch(folder -> folder.size() > skipFrames),
        "--skip-frames leaves no frame of " + results.get(0) + ": lower it.");
    require(
        !folders.stream().allMatch(List::isEmpty),
        "The folders of --result have no frame in common: score each by itself.");
    return folders;
  }

  private void putErrorMap(Outputs outputs, DepthMap errors, Metrics metrics) throws IOException {
    if (errorMap == null) {
      return;
    }
    if (Outputs.hasExtension(errorMap, "png")) {
      outputs.put(errorMap, Pictures.errors(errors, metrics));
    } else {
      outputs.put(errorMap, DepthWriter.standard(), errors, SampleType.FLOAT);
    }
  }
}
