package io.github.depthmend.internal.reference.paper;

import io.github.depthmend.internal.Method;
import io.github.depthmend.internal.MethodOptions;
import io.github.depthmend.internal.Problem;
import io.github.depthmend.internal.model.Networks;
import io.github.depthmend.internal.reference.common.Axis;
import io.github.depthmend.internal.reference.common.Grid;
import io.github.depthmend.internal.reference.learned.LearnedMethod;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The input at the guide's size.
 *
 * @param level 1/255 of the depth range, in the samples' units
 * @param floor the least value that a result may have, in the samples' units
 * @param depth D⁰, in levels
 * @param confidence c, from 0 to 1
 */
record PaperStart(double level, double floor, Grid depth, Grid confidence) {
  /** Low enough that a twentieth of wild samples does not set the scale. */
  private static final double RANGE_PERCENTILE = 0.9;

  /** Farther from the samples, a range changes nothing more, but levels would not fit a float. */
  private static final double MOST_MISFIT = 1e6;

  /** The native back end's floats could not square more. */
  private static final double MAX_LEVELS = 1e12;

  static PaperStart of(Problem problem) {
    double usual = range(problem);
    double given = problem.options().paperModel().depthRange().orElse(usual);
    double level = Math.max(usual / MOST_MISFIT, Math.min(usual * MOST_MISFIT, given)) / 255;
    int columns = problem.depthWidth();
    int rows = problem.depthHeight();
    Grid confidence = Grid.ofIndex(columns, rows, problem::weight);
    Grid samples =
        withHolesFilled(problem)
            .map(sample -> Math.max(-MAX_LEVELS, Math.min(MAX_LEVELS, sample / level)));
    // The cubic's overshoot at a tall edge must not turn a depth into the marker of a hole.
    double lowest = validSamples(problem).min().orElseThrow();
    return new PaperStart(
        level,
        lowest > 0 ? lowest / 2 : -Float.MAX_VALUE,
        samples.resize(problem.width(), problem.height(), Axis::cubic),
        confidence.resize(problem.width(), problem.height(), Axis::linear));
  }

  private static DoubleStream validSamples(Problem problem) {
    return IntStream.range(0, problem.samples().length)
        .filter(i -> problem.weight(i) > 0)
        .mapToDouble(i -> problem.samples()[i]);
  }

  private static double range(Problem problem) {
    double[] sizes = validSamples(problem).map(Math::abs).filter(v -> v > 0).sorted().toArray();
    return sizes.length == 0 ? 1 : sizes[(int) (RANGE_PERCENTILE * sizes.length)];
  }

  /** In a large hole, this method's own links are too short to bring in the right surface. */
  private static Grid withHolesFilled(Problem problem) {
    Grid samples =
        Grid.ofIndex(problem.depthWidth(), problem.depthHeight(), i -> problem.samples()[i]);
    if (Arrays.stream(samples.values).noneMatch(Double::isNaN)) {
      return samples;
    }
    List<float[]> guesses = IntStream.range(0, 4).mapToObj(way -> guess(problem, way)).toList();
    return Grid.ofIndex(problem.width(), problem.height(), i -> median(guesses, i))
        .resize(samples.width, samples.height, Axis::box)
        .combine(samples, (guessed, sample) -> Double.isNaN(sample) ? guessed : sample);
  }

  /** The networks are not symmetric. With the median of four mirrorings, this method stays so. */
  private static float[] guess(Problem problem, int way) {
    Mirror mirror = new Mirror(way % 2 == 1, way >= 2);
    MethodOptions accurate = MethodOptions.of(Method.ACCURATE, problem.options().disparity());
    LearnedMethod method =
        new LearnedMethod(mirror.of(problem, accurate), Networks.builtIn(Method.ACCURATE), null);
    float[] depth = method.run(fraction -> {}).depth().array();
    return mirror.of(depth, problem.width());
  }

  private static double median(List<float[]> guesses, int i) {
    double[] sorted = guesses.stream().mapToDouble(guess -> guess[i]).sorted().toArray();
    return (sorted[1] + sorted[2]) / 2;
  }
}
