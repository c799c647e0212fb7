package io.github.depthmend.batch.internal.workers;

import static java.util.stream.Collectors.groupingBy;

import io.github.depthmend.NoiseModel;
import io.github.depthmend.Options;
import io.github.depthmend.batch.internal.plan.FramePaths;
import io.github.depthmend.batch.internal.plan.Spread;
import io.github.depthmend.batch.internal.storage.Names;
import io.github.depthmend.frame.internal.text.Text;
import java.io.IOException;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * One noise level for each sequence: the median over frames spread evenly through it. It depends on
 * nothing but the plan and those frames, so every run and every machine finds the same.
 */
public final class SteadyNoise implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int SAMPLES = 15;

  /** Hides the last bits, in which processors differ. */
  private static final MathContext PRECISION = new MathContext(3);

  /** What a sequence is. */
  public enum Scope {
    /** Each frame has its own estimate. */
    OFF,
    ALL,
    FOLDER
  }

  /** Estimates the noise of frames, by name. It leaves out those that cannot be read. */
  public interface Estimator {
    Map<String, NoiseLevel> estimate(List<FramePaths> frames) throws IOException;
  }

  private final Scope scope;
  private final HashMap<String, NoiseLevel> levels = new HashMap<>();

  private SteadyNoise(Scope scope) {
    this.scope = scope;
  }

  /** The frames must be in a plan's order. */
  public static SteadyNoise measure(
      Scope scope, List<FramePaths> frames, Estimator estimator, Consumer<String> notes)
      throws IOException {
    SteadyNoise steady = new SteadyNoise(scope);
    if (scope == Scope.OFF) {
      return steady;
    }
    Map<String, List<FramePaths>> samples =
        new TreeMap<>(frames.stream().collect(groupingBy(steady::sequenceOf)));
    samples.replaceAll((sequence, all) -> Spread.over(all, SAMPLES));
    Map<String, NoiseLevel> estimates =
        estimator.estimate(samples.values().stream().flatMap(List::stream).toList());
    samples.forEach(
        (sequence, sampled) -> {
          List<NoiseLevel> found = new ArrayList<>();
          sampled.stream()
              .filter(frame -> estimates.containsKey(frame.name()))
              .forEach(frame -> found.add(estimates.get(frame.name())));
          notes.accept(steady.settle(sequence, found));
        });
    return steady;
  }

  private String settle(String sequence, List<NoiseLevel> found) {
    String where = sequence.isEmpty() ? "" : " in " + sequence;
    if (found.isEmpty()) {
      return "No sampled frame" + where + " could be read, so each has its own noise estimate.";
    }
    long quadratic = found.stream().filter(level -> level.model() == NoiseModel.QUADRATIC).count();
    NoiseModel model = 2 * quadratic > found.size() ? NoiseModel.QUADRATIC : NoiseModel.CONSTANT;
    double[] sigmas =
        found.stream()
            .filter(level -> level.model() == model)
            .mapToDouble(NoiseLevel::sigma)
            .sorted()
            .toArray();
    double sigma = new BigDecimal(sigmas[sigmas.length / 2], PRECISION).doubleValue();
    levels.put(sequence, new NoiseLevel(sigma, model));
    return "Holding --noise %s --noise-model %s%s."
        .formatted(Text.number(sigma, PRECISION.getPrecision()), Text.of(model), where);
  }

  public Options optionsFor(FramePaths frame, Options base) {
    NoiseLevel level = levels.get(sequenceOf(frame));
    return level == null ? base : level.applyTo(base);
  }

  private String sequenceOf(FramePaths frame) {
    return scope == Scope.FOLDER ? Names.folder(frame.name()) : "";
  }
}
