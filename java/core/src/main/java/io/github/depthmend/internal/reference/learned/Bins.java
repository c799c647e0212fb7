package io.github.depthmend.internal.reference.learned;

import static io.github.depthmend.internal.reference.common.Limits.limited;

import io.github.depthmend.internal.Problem;
import io.github.depthmend.internal.reference.common.Grid;
import io.github.depthmend.internal.reference.measurement.Statistics;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * One sample for each 2 × 2.
 *
 * @param samples their values lean from the sides towards the other side of any step
 * @param sides the depth of one side of any step in a bin, with a first guess in the holes
 */
record Bins(Samples samples, Grid sides) {
  /** In units. */
  private static final double SAME_SIDE = 8;

  /** So that no bin mixes a step of a tenth of the depth. */
  private static final double MOST_NOISE = 0.1 / SAME_SIDE;

  private record Member(double value, double weight) {}

  /** Whether binning loses little of this frame, and the detail can reach the guide's grid. */
  static boolean suit(Problem problem, Statistics stats) {
    return stats.showsSteps(MOST_NOISE)
        && Math.min(problem.depthWidth(), problem.depthHeight()) >= 64
        && problem.width() < 1.6 * problem.depthWidth();
  }

  static Bins of(Samples fine) {
    Grid confidence = each(fine, bin -> bin.stream().mapToDouble(Member::weight).sum() / 4);
    Samples sides = Samples.guessed(each(fine, Bins::sideOf), confidence);
    Grid values = sides.values().combine(each(fine, Bins::leanOf), Double::sum);
    return new Bins(new Samples(values, confidence, sides.reach(), 0), sides.values());
  }

  /** Of each bin's valid samples, or 0 for none. An odd last row or column counts twice. */
  private static Grid each(Samples fine, ToDoubleFunction<List<Member>> function) {
    return Grid.of(
        (fine.values().width + 1) / 2,
        (fine.values().height + 1) / 2,
        (x, y) -> {
          List<Member> bin =
              IntStream.range(0, 4)
                  .mapToObj(
                      i ->
                          new Member(
                              fine.values().getClamped(2 * x + i % 2, 2 * y + i / 2),
                              fine.confidence().getClamped(2 * x + i % 2, 2 * y + i / 2)))
                  .filter(member -> member.weight > 0)
                  .toList();
          return bin.isEmpty() ? 0 : function.applyAsDouble(bin);
        });
  }

  /** The mean of those that are near the median. Of two in the middle, that is the nearer. */
  private static double sideOf(List<Member> bin) {
    double median =
        bin.stream().mapToDouble(Member::value).sorted().toArray()[(bin.size() - 1) / 2];
    return median
        + mean(
            bin,
            value -> value - median,
            value -> Math.pow(Math.max(0, 1 - Math.pow((value - median) / SAME_SIDE, 2)), 2));
  }

  private static double leanOf(List<Member> bin) {
    double side = sideOf(bin);
    return mean(bin, value -> limited(value - side, SAME_SIDE), value -> 1);
  }

  private static double mean(List<Member> bin, DoubleUnaryOperator of, DoubleUnaryOperator by) {
    double sum = 0;
    double total = 0;
    for (Member member : bin) {
      double weight = member.weight * by.applyAsDouble(member.value);
      sum += weight * of.applyAsDouble(member.value);
      total += weight;
    }
    return sum / Math.max(total, 1e-30);
  }
}
