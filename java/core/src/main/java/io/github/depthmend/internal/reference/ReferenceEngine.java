package io.github.depthmend.internal.reference;

import io.github.depthmend.internal.Effort;
import io.github.depthmend.internal.Engine;
import io.github.depthmend.internal.Findings;
import io.github.depthmend.internal.Frame;
import io.github.depthmend.internal.Method;
import io.github.depthmend.internal.MethodOptions;
import io.github.depthmend.internal.Motion;
import io.github.depthmend.internal.NoiseLaw;
import io.github.depthmend.internal.Outcome;
import io.github.depthmend.internal.Plane;
import io.github.depthmend.internal.PlaneName;
import io.github.depthmend.internal.Problem;
import io.github.depthmend.internal.Projection;
import io.github.depthmend.internal.Solution;
import io.github.depthmend.internal.StepOptions;
import io.github.depthmend.internal.Stop;
import io.github.depthmend.internal.Targets;
import io.github.depthmend.internal.model.Networks;
import io.github.depthmend.internal.pixels.Coverage;
import io.github.depthmend.internal.pixels.Image;
import io.github.depthmend.internal.reference.common.Grid;
import io.github.depthmend.internal.reference.intake.Holes;
import io.github.depthmend.internal.reference.intake.Intake;
import io.github.depthmend.internal.reference.learned.LearnedMethod;
import io.github.depthmend.internal.reference.limits.FieldOfView;
import io.github.depthmend.internal.reference.limits.FillLimit;
import io.github.depthmend.internal.reference.limits.UncertaintyLimit;
import io.github.depthmend.internal.reference.paper.PaperMethod;
import io.github.depthmend.internal.reference.registration.Registrar;
import io.github.depthmend.internal.reference.stream.History;
import io.github.depthmend.internal.reference.trust.Trust;
import java.nio.FloatBuffer;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** A frame's steps in plain Java, the twin of cpp/pipeline. It is written to be read. */
public final class ReferenceEngine implements Engine {
  private final MethodOptions options;
  private final StepOptions steps;
  private final @Nullable Networks ownNetworks;
  private @Nullable History history;

  public ReferenceEngine(MethodOptions options, StepOptions steps, boolean streaming) {
    this.options = options;
    this.steps = steps;
    byte[] model = options.model();
    ownNetworks = model == null ? null : Networks.read(model);
    history = streaming ? new History() : null;
  }

  @Override
  public Outcome process(Frame frame, Targets targets, DoubleConsumer progress) {
    float[] weights = Intake.weights(frame);
    Holes holes =
        frame.isScan()
            ? null
            : new Holes(frame.depth(), weights, steps.holes(), options.disparity());
    Problem problem =
        Intake.problem(
            frame, options, holes == null ? frame.depth().toFloats() : holes.samples(), weights);
    if (holes != null && holes.missingShare() == 1 && history == null) {
      throw new IllegalArgumentException(
          "The depth map has no valid sample: each is zero, negative, not finite, marked as missing"
              + " or without confidence.");
    }
    Projection projection = frame.projection();
    Registrar registrar = new Registrar();
    long began = System.nanoTime();
    if (projection != null) {
      problem = registrar.align(problem, projection, steps.correctsShift());
    }
    double registering = projection == null ? 0 : (System.nanoTime() - began) / 1e9;
    boolean empty = !problem.hasValidSample();
    Solution solution =
        empty ? nothing(problem, progress) : solve(problem, frame.motion(), progress);
    double guessed = empty ? 0 : limit(frame, problem, solution, holes, registrar);
    Findings findings =
        new Findings(
            holes == null ? 0 : holes.missingShare(),
            guessed,
            holes == null ? Double.NaN : holes.marker(),
            holes != null && holes.hasFarPlane(),
            empty,
            registrar.shift(),
            registrar.correction(),
            registering);
    Map<PlaneName, Plane> planes = new EnumMap<>(solution.planes());
    if (projection != null) {
      planes.put(
          PlaneName.REGISTERED,
          new Plane(
              problem.depthWidth(), problem.depthHeight(), FloatBuffer.wrap(problem.samples())));
    }
    write(solution, targets);
    return new Outcome(planes, null, 1, solution.effort(), findings);
  }

  private Solution solve(Problem problem, @Nullable Motion motion, DoubleConsumer progress) {
    progress.accept(0);
    if (options.method() == Method.PAPER) {
      return new PaperMethod(problem).run(progress);
    }
    Networks networks = ownNetworks == null ? Networks.builtIn(options.method()) : ownNetworks;
    History next = history == null ? null : history.forFrame(problem, motion);
    Solution solution = new LearnedMethod(problem, networks, next).run(progress);
    history = next;
    return solution;
  }

  /** Only a stream goes on past a frame without samples. */
  private Solution nothing(Problem problem, DoubleConsumer progress) {
    if (history == null) {
      throw new IllegalArgumentException(
          "No sample lies in the guide's view: check the calibration and the depth's unit.");
    }
    progress.accept(0);
    progress.accept(1);
    Plane unknown = Grid.of(1, 1, (x, y) -> Float.MAX_VALUE).toPlane();
    return new Solution(
        Grid.of(problem.width(), problem.height(), (x, y) -> Double.NaN).toBuffer(),
        Map.of(PlaneName.BANDWIDTH, unknown, PlaneName.UNCERTAINTY, unknown),
        new Effort(0, 0, Stop.COMPLETED, NoiseLaw.AUTO, Double.NaN, 0, 0));
  }

  /** Leaves holes in the solution's depth, and returns the share of the frame that is a guess. */
  private double limit(
      Frame frame, Problem problem, Solution solution, @Nullable Holes holes, Registrar registrar) {
    FloatBuffer depth = solution.depth();
    Coverage coverage =
        new Coverage(
            problem.depthWidth(),
            problem.depthHeight(),
            problem.samples(),
            problem.width(),
            problem.height());
    double guessed = Trust.judge(problem, depth, steps.keepsTrusted());
    // The method takes the shadows of registration for samples, and a far plane for a hole.
    if (frame.projection() != null) {
      guessed += registrar.takeBackShadows(coverage, depth, steps.keepsTrusted());
    } else if (holes != null) {
      guessed -= holes.keepFarPlane(coverage, depth);
    }
    if (frame.partialView() && !steps.fillsOutside()) {
      double outside = new FieldOfView(coverage).clearOutside(depth);
      guessed = (guessed - outside) / (1 - outside);
    }
    steps.maxFillDistance().ifPresent(most -> FillLimit.clearBeyond(most, coverage, depth));
    steps
        .maxUncertainty()
        .ifPresent(
            most -> UncertaintyLimit.clearAbove(most, uncertaintyOf(solution), coverage, depth));
    return Math.max(0, Math.min(1, guessed));
  }

  private static void write(Solution solution, Targets targets) {
    Image depth = targets.depth();
    new Plane(depth.width(), depth.height(), solution.depth()).enlargeInto(depth);
    Image bounds = targets.uncertainty();
    if (bounds != null) {
      uncertaintyOf(solution).enlargeInto(bounds);
    }
  }

  private static Plane uncertaintyOf(Solution solution) {
    return Objects.requireNonNull(solution.planes().get(PlaneName.UNCERTAINTY));
  }

  @Override
  public void reset() {
    history = history == null ? null : new History();
  }
}
