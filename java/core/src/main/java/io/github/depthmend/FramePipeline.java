package io.github.depthmend;

import io.github.depthmend.internal.Engine;
import io.github.depthmend.internal.Motion;
import io.github.depthmend.internal.Plane;
import io.github.depthmend.internal.Problem;
import io.github.depthmend.internal.Projection;
import io.github.depthmend.internal.Solution;
import java.nio.FloatBuffer;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** The steps around a back end's solve: holes, registration, and what is left unfilled. */
final class FramePipeline {
  /** Its buffers hold until the next frame. */
  record Outcome(
      Solution solution,
      Coverage coverage,
      boolean registered,
      Capture capture,
      Findings findings) {}

  /** What the steps here add to a {@link Summary}. */
  record Findings(
      double missingShare,
      double guessedShare,
      double marker,
      Optional<EdgeShift> shift,
      Optional<EdgeShift> correction,
      double registrationSeconds) {}

  private final Options options;
  private final Engine engine;
  private final boolean streaming;
  private final Holes holes = new Holes();
  private final Registration registration = new Registration();
  private final FieldOfView fieldOfView = new FieldOfView();
  private final FillLimit fillLimit = new FillLimit();
  private Capture previous = Capture.unknown();

  FramePipeline(Options options, Engine engine, boolean streaming) {
    this.options = options.withThreads(options.threads().orElse(NativeSupport.defaultThreads()));
    this.engine = engine;
    this.streaming = streaming;
  }

  /** The way to the guide's view, or null if the samples are in it. Throws if they do not fit. */
  @Nullable Projection plan(Input input) {
    Guide guide = input.guide();
    Rig rig = input.capture().rig().orElse(null);
    if (rig != null) {
      Registration.requireSize("guide", rig.guide(), guide.width(), guide.height());
      if (!rig.isAligned() || input.kind() == Input.Kind.POINTS) {
        return Registration.plan(rig, input, options);
      }
    }
    FrameSizes.requirePair(input.width(), input.height(), guide.width(), guide.height());
    return null;
  }

  Outcome run(Input input, @Nullable Projection projection, DoubleConsumer progress) {
    boolean points = input.kind() == Input.Kind.POINTS;
    Guide guide = input.guide();
    if (!points) {
      holes.find(input.samples(), input.weights(), options);
      if (holes.count() == input.samples().length && !streaming) {
        throw new IllegalArgumentException(
            "The depth map has no valid sample: each is zero, negative, not finite, marked as missing"
                + " or without confidence.");
      }
    }
    Problem problem = problemOf(input);
    long began = System.nanoTime();
    if (projection != null) {
      Options solving = problem.options().withQuantity(Quantity.DEPTH);
      problem = registration.align(engine, problem, projection, guide, solving);
    }
    double registering = projection == null ? 0 : (System.nanoTime() - began) / 1e9;
    boolean empty = !problem.hasValidSample();
    if (empty && !streaming) {
      throw new IllegalArgumentException(
          "No sample lies in the guide's view: check the calibration and the depth's unit.");
    }
    Solution solution = solve(problem, input.capture(), progress);
    Coverage coverage =
        new Coverage(
            problem.depthWidth(),
            problem.depthHeight(),
            problem.samples(),
            guide.width(),
            guide.height());
    // The back end takes a far plane for a hole, and the shadows of registration for samples.
    double guessed = solution.guessedShare();
    if (projection == null) {
      guessed -= holes.putBackground(coverage, solution.depth());
    } else {
      guessed += takeBackShadows(coverage, solution.depth());
    }
    if (!empty) {
      double outside = leaveHoles(input, coverage, solution);
      guessed = (guessed - outside) / (1 - outside);
    }
    Findings findings =
        new Findings(
            points ? 0 : (double) holes.count() / input.samples().length,
            guessed > 0 ? Math.min(1, guessed) : 0,
            points ? Double.NaN : holes.marker(),
            projection == null ? Optional.empty() : registration.shift(),
            projection == null ? Optional.empty() : registration.correction(),
            registering);
    Capture taken = input.capture();
    Capture seen = taken.rig().map(rig -> taken.withRig(Rig.aligned(rig.guide()))).orElse(taken);
    return new Outcome(solution, coverage, projection != null, seen, findings);
  }

  private Problem problemOf(Input input) {
    PaperModel model = options.paperModel();
    Guide guide = input.guide();
    return new Problem(
        input.kind() == Input.Kind.BYTES && model.depthRange().isEmpty()
            ? options.withPaperModel(model.withDepthRange(255))
            : options,
        input.width(),
        input.height(),
        input.samples(),
        input.weights(),
        guide.width(),
        guide.height(),
        guide.channels(),
        guide.pixels());
  }

  private Solution solve(Problem problem, Capture capture, DoubleConsumer progress) {
    if (!streaming) {
      return engine.restore(problem, progress);
    }
    if (!capture.unit().equals(previous.unit())) {
      reset();
    }
    Motion motion = motionTo(capture, problem.options());
    Solution solution = engine.restoreNext(problem, motion, progress);
    // The history passes over a frame without samples, and so must its pose.
    previous = problem.hasValidSample() ? capture : withoutPose(capture);
    return solution;
  }

  private static Capture withoutPose(Capture capture) {
    Capture bare = Capture.unknown();
    return capture.unit().isPresent() ? bare.withUnit(capture.unit().getAsDouble()) : bare;
  }

  private @Nullable Motion motionTo(Capture capture, Options solving) {
    if (capture.pose().isEmpty()) {
      return null;
    }
    if (capture.rig().isEmpty()
        || capture.unit().isEmpty()
        || solving.quantity() != Quantity.DEPTH) {
      throw new IllegalArgumentException(
          "A pose is of use only with a rig, a unit, and depth rather than disparity.");
    }
    return previous
        .pose()
        .map(before -> capture.pose().orElseThrow().then(before.inverse()))
        .map(back -> back.inUnitsOf(capture.unit().orElseThrow()))
        .map(back -> new Motion(capture.rig().orElseThrow().guide(), back))
        .orElse(null);
  }

  /** Returns their share of the frame. */
  private double takeBackShadows(Coverage coverage, FloatBuffer result) {
    registration.clearShadows();
    if (options.keep() == Keep.TRUSTED) {
      registration.shadows().leaveOut(coverage, result);
    }
    return registration.shadows().share(coverage);
  }

  /** Returns the share of the frame that is left out as outside the sensor's view. */
  private double leaveHoles(Input input, Coverage coverage, Solution solution) {
    FloatBuffer depth = solution.depth();
    boolean limited = input.capture().rig().isPresent() && !options.fillsOutside();
    double outside = limited ? fieldOfView.clearOutside(coverage, depth) : 0;
    if (options.maxFillDistance().isPresent()) {
      fillLimit.clearBeyond(options.maxFillDistance().getAsDouble(), coverage, depth);
    }
    if (options.maxUncertainty().isPresent()) {
      double limit = options.maxUncertainty().getAsDouble();
      Plane bounds = Objects.requireNonNull(solution.planes().get(ResultPlane.UNCERTAINTY));
      bounds.visitAt(
          coverage.width(),
          coverage.height(),
          (pixel, bound) -> {
            if (bound > limit) {
              depth.put(pixel, Float.NaN);
            }
          });
    }
    return outside;
  }

  void reset() {
    previous = Capture.unknown();
    engine.reset();
  }

  void close() {
    engine.close();
  }
}
