package io.github.depthmend.cli;

import io.github.depthmend.DepthMap;
import io.github.depthmend.MetricOptions;
import io.github.depthmend.Metrics;
import io.github.depthmend.MissingValues;
import io.github.depthmend.batch.internal.pairing.ScoredPairs.Pair;
import io.github.depthmend.frame.internal.text.BadInputException;
import io.github.depthmend.frame.internal.text.Text;
import io.github.depthmend.io.DepthFileException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Scores several methods on the same frames and pixels, one frame at a time. */
final class Evaluation {
  /** In a sequence, half of a truth's pixels change by less than this share from the last. */
  private static final double STEADY_CHANGE = 0.05;

  /** Less than that between any two usual scales: 256, 1000 and 5000 steps in a metre. */
  private static final double SUSPECT_RATIO = 3;

  private static final int MOST_COMPARED = 10_000;

  record Row(String frame, Metrics metrics) {}

  /** One {@code --result}, and what has been measured of it. */
  static final class Method {
    final String name;
    final List<Row> rows = new ArrayList<>();
    final Flicker flicker = new Flicker();
    private final double factor;
    private final List<Double> ratiosToTruth = new ArrayList<>();

    /** The factor brings its values into the unit of the errors. */
    Method(String name, double factor) {
      this.name = name;
      this.factor = factor;
    }

    Scores scores() {
      Scores scores = new Scores();
      rows.forEach(row -> scores.add(row.metrics));
      return scores;
    }

    /** How many times the truth it is, if that looks like another unit. */
    OptionalDouble suspectRatio() {
      return median(ratiosToTruth.stream().mapToDouble(Double::doubleValue)).stream()
          .filter(ratio -> Math.max(ratio, 1 / ratio) > SUSPECT_RATIO)
          .findAny();
    }
  }

  interface ErrorSink {
    void accept(DepthMap errors, Metrics metrics) throws IOException;
  }

  private final List<Method> methods;
  private final MetricOptions options;
  private final MissingValues holes;
  private final double truthFactor;
  private final ScoredRegion region;
  private int emptyFrames;

  Evaluation(
      List<Method> methods,
      MetricOptions options,
      MissingValues holes,
      double truthFactor,
      ScoredRegion region) {
    this.methods = methods;
    this.options = options.withMissingValues(holes);
    this.holes = holes;
    this.truthFactor = truthFactor;
    this.region = region;
  }

  /**
   * Scores the frames of one folder, each of which has a pair of files for each method.
   *
   * @param isSequence null to tell from the truths
   */
  void score(List<List<Pair>> frames, @Nullable Boolean isSequence, ErrorSink sink)
      throws IOException {
    List<Flicker> flickers = methods.stream().map(method -> new Flicker()).toList();
    DepthMap before = null;
    int steadyFrames = 0;
    for (List<Pair> frame : frames) {
      DepthMap truth = BaseCommand.readDepth(frame.get(0).truth());
      steadyFrames += before != null && follows(truth, before) ? 1 : 0;
      before = truth;
      MetricOptions chosen = optionsFor(frame.get(0), truth);
      for (int i = 0; chosen != null && i < methods.size(); i++) {
        Method method = methods.get(i);
        MetricOptions scaled = chosen.withFactors(method.factor, truthFactor);
        DepthMap result = BaseCommand.readDepth(frame.get(i).result());
        Metrics metrics = measure(frame.get(i), result, truth, scaled);
        method.rows.add(new Row(frame.get(0).name(), metrics));
        median(ratios(result, truth))
            .ifPresent(ratio -> method.ratiosToTruth.add(ratio * method.factor / truthFactor));
        DepthMap errors = Metrics.errorMap(result, truth, scaled);
        flickers.get(i).next(errors);
        sink.accept(errors, metrics);
      }
    }
    if (isSequence != null ? isSequence : 2 * steadyFrames > frames.size() - 1) {
      for (int i = 0; i < methods.size(); i++) {
        methods.get(i).flicker.include(flickers.get(i));
      }
    }
  }

  /** Null if the flags leave no pixel of this frame. */
  private @Nullable MetricOptions optionsFor(Pair files, DepthMap truth) throws DepthFileException {
    if (region.isWhole()) {
      return options;
    }
    BitSet pixels = region.pixels(files, truth, holes, truthFactor);
    emptyFrames += pixels.isEmpty() ? 1 : 0;
    return pixels.isEmpty() ? null : options.withMask(pixels);
  }

  private static Metrics measure(
      Pair files, DepthMap result, DepthMap truth, MetricOptions options) {
    try {
      return Metrics.of(result, truth, options);
    } catch (IllegalArgumentException e) {
      throw BadInputException.because(
          files.result() + " cannot be scored against " + files.truth(), e);
    }
  }

  private boolean follows(DepthMap truth, DepthMap before) {
    return truth.width() == before.width()
        && truth.height() == before.height()
        && median(ratios(truth, before).map(ratio -> Math.abs(ratio - 1))).orElse(1)
            < STEADY_CHANGE;
  }

  /** One map over another of its size, at an even choice of the pixels where both are above 0. */
  private DoubleStream ratios(DepthMap over, DepthMap under) {
    float[] above = over.toFloatArray();
    float[] below = under.toFloatArray();
    int[] valid =
        IntStream.range(0, above.length)
            .filter(i -> isPositive(above[i]) && isPositive(below[i]))
            .toArray();
    int count = Math.min(valid.length, MOST_COMPARED);
    return IntStream.range(0, count)
        .map(i -> valid[(int) ((long) i * valid.length / count)])
        .mapToDouble(pixel -> (double) above[pixel] / below[pixel]);
  }

  private boolean isPositive(float value) {
    return value > 0 && !holes.isMissing(value);
  }

  private static OptionalDouble median(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return sorted.length == 0
        ? OptionalDouble.empty()
        : OptionalDouble.of(sorted[sorted.length / 2]);
  }

  /** Sentences for the user, once everything is scored. Throws if nothing was. */
  List<String> warnings() {
    if (methods.get(0).rows.isEmpty()) {
      throw new BadInputException(
          "--mask, --crop and --truth-range leave no pixel that has a truth: check them.");
    }
    List<String> warnings = new ArrayList<>();
    if (emptyFrames > 0) {
      warnings.add(
          "%s of the frames have no truth within --mask, --crop and --truth-range, and are not scored."
              .formatted(emptyFrames));
    }
    for (Method method : methods) {
      method.suspectRatio().ifPresent(ratio -> warnings.add(unitWarning(method.name, ratio)));
    }
    return warnings;
  }

  private static String unitWarning(String name, double ratio) {
    return ("Warning: the values of %s are about %s times %s than the truth's, so their units seem to differ, and the errors mean nothing:"
            + " give each side's steps in a metre with --result-scale and --truth-scale, such as 1000 for millimetres and 1 for metres.")
        .formatted(
            name, Text.number(Math.max(ratio, 1 / ratio), 2), ratio > 1 ? "larger" : "smaller");
  }
}
