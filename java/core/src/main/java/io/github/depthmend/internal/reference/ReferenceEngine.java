package io.github.depthmend.internal.reference;

import io.github.depthmend.Model;
import io.github.depthmend.NoiseModel;
import io.github.depthmend.Options;
import io.github.depthmend.Preset;
import io.github.depthmend.ResultPlane;
import io.github.depthmend.StopReason;
import io.github.depthmend.internal.Engine;
import io.github.depthmend.internal.Motion;
import io.github.depthmend.internal.Plane;
import io.github.depthmend.internal.Problem;
import io.github.depthmend.internal.Projection;
import io.github.depthmend.internal.Solution;
import io.github.depthmend.internal.model.Networks;
import io.github.depthmend.internal.reference.common.Grid;
import io.github.depthmend.internal.reference.learned.LearnedMethod;
import io.github.depthmend.internal.reference.paper.PaperMethod;
import io.github.depthmend.internal.reference.registration.Reprojection;
import io.github.depthmend.internal.reference.stream.History;
import io.github.depthmend.internal.reference.trust.Trust;
import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** The presets in plain Java, written to be read beside the equations. */
public final class ReferenceEngine implements Engine {
  private final Map<Model, Networks> parsed = new HashMap<>();
  private History history = new History();

  @Override
  public Solution restore(Problem problem, DoubleConsumer progress) {
    progress.accept(0);
    return Trust.judge(
        problem,
        problem.options().preset() == Preset.PAPER
            ? new PaperMethod(problem).run(progress)
            : new LearnedMethod(problem, networks(problem.options()), null).run(progress));
  }

  @Override
  public Solution restoreNext(Problem problem, @Nullable Motion motion, DoubleConsumer progress) {
    progress.accept(0);
    if (!problem.hasValidSample()) {
      progress.accept(1);
      return nothing(problem);
    }
    History next = history.forFrame(problem, motion);
    Solution solution = new LearnedMethod(problem, networks(problem.options()), next).run(progress);
    history = next;
    return Trust.judge(problem, solution);
  }

  private static Solution nothing(Problem problem) {
    Plane unknown = Grid.of(1, 1, (x, y) -> Float.MAX_VALUE).toPlane();
    return new Solution(
        Grid.of(problem.width(), problem.height(), (x, y) -> Double.NaN).toBuffer(),
        Map.of(ResultPlane.BANDWIDTH, unknown, ResultPlane.UNCERTAINTY, unknown),
        null,
        1,
        0,
        0,
        StopReason.COMPLETED,
        NoiseModel.AUTO,
        Double.NaN,
        0,
        0);
  }

  @Override
  public void reset() {
    history = new History();
  }

  @Override
  public void register(
      Problem problem, Projection projection, float[] samples, float[] confidence) {
    new Reprojection(problem, projection).write(samples, confidence);
  }

  private Networks networks(Options options) {
    return options
        .model()
        .map(model -> parsed.computeIfAbsent(model, own -> Networks.read(own.toByteArray())))
        .orElseGet(() -> Networks.builtIn(options.preset()));
  }
}
