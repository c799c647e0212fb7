package io.github.depthmend.frame.internal.rig;

import io.github.depthmend.Limits;
import io.github.depthmend.Options;
import io.github.depthmend.Rig;
import io.github.depthmend.io.Frame;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Asks whether the depth's steps would lie plainly better on the guide's edges if one of the usual
 * mistakes had been made. It changes nothing: its answer is a sentence for the user.
 */
public final class EdgeCheck {
  private static final int FEWEST_MARKS = 40;

  /** The share of another placement's score that the given one must stay under. */
  private static final double MISFIT = 0.5;

  /** The same where registration has measured a shift, so that only its cause is in question. */
  private static final double KNOWN_MISFIT = 0.8;

  /** The gain in score that it needs; with few marks, LUCK over the root of their number. */
  private static final double LEAST_GAIN = 0.16;

  private static final double LUCK = 2.5;

  /** Mistakes whose scores differ by less cannot be told apart, so the likeliest two are named. */
  private static final double TIE = 1.05;

  /** Two cameras of one rig differ in their fields of view by less than this factor. */
  private static final double WIDEST_ZOOM = 1.6;

  private static final double ZOOM_STEP = 1.015;

  /** As shares of the width: the shifts that are tried, and the one that restoration takes out. */
  private static final double WIDEST_SHIFT = 0.1;

  private static final double HARMLESS_SHIFT = 0.01;

  /** In metres: the scenes that depth sensors see, and the longest rig of two cameras. */
  private static final double NEAREST_SCENE = 0.05;

  private static final double FARTHEST_SCENE = 100;
  private static final double LONGEST_RIG = 1;

  private record Guess(Rig rig, double unit, String mistake, String advice) {}

  private final Frame frame;
  private final String name;
  private final List<PoseFix> applied;
  private final DepthSteps steps;

  private EdgeCheck(Frame frame, String name, Options options, List<PoseFix> applied) {
    this.frame = frame;
    this.name = name;
    this.applied = applied;
    this.steps = DepthSteps.of(frame, options);
  }

  /**
   * Empty if nothing is plainly wrong, or nothing can be told.
   *
   * @param applied what the user has mended in the frame's rig already
   * @param shifted whether registration has found the edges apart
   */
  public static Optional<String> of(
      Frame frame, String name, Options options, List<PoseFix> applied, boolean shifted) {
    if (frame.guide().isBlank()) {
      return Optional.empty();
    }
    EdgeCheck check = new EdgeCheck(frame, name, options, applied);
    return frame
        .capture()
        .rig()
        .filter(rig -> rig.depth().isPresent() || frame.points().isPresent())
        .map(rig -> check.ofRig(rig, shifted))
        .orElseGet(check::ofAlignment);
  }

  private GuideEdges edges() {
    double ratio =
        frame.points().isPresent() ? 1 : (double) frame.guide().width() / frame.depth().width();
    return new GuideEdges(frame.guide(), (int) (ratio / 2));
  }

  /** Colour that is not registered has another field of view, and is shifted. */
  private Optional<String> ofAlignment() {
    List<Mark> marks = steps.aligned();
    if (marks.size() < FEWEST_MARKS) {
      return Optional.empty();
    }
    GuideEdges edges = edges();
    int width = frame.guide().width();
    int harmless = harmlessCells(edges);
    int reach = (int) (WIDEST_SHIFT * Math.min(width, 2 * frame.guide().height()) / edges.cell());
    double given = edges.bestShift(marks, harmless, harmless).score();
    GuideEdges.Fit best = new GuideEdges.Fit(0, 0, 0, 0);
    double bestZoom = 1;
    for (double zoom = 1 / WIDEST_ZOOM; zoom < WIDEST_ZOOM; zoom *= ZOOM_STEP) {
      GuideEdges.Fit fit = edges.bestShift(zoomed(marks, zoom), reach, reach / 2);
      if (fit.score() > best.score() && 2 * fit.marks() >= marks.size()) {
        best = fit;
        bestZoom = zoom;
      }
    }
    if (!beats(best, given, MISFIT)) {
      return Optional.empty();
    }
    return Optional.of(
        "%s does not look registered to its guide, whose edges it fits when scaled by %s and moved by %s, %s pixels: add --calibration with both cameras, or use depth that the camera has aligned."
            .formatted(name, Math.round(100 * bestZoom) / 100.0, best.x(), best.y()));
  }

  private int harmlessCells(GuideEdges edges) {
    return Math.max(1, (int) (HARMLESS_SHIFT * frame.guide().width() / edges.cell()));
  }

  private List<Mark> zoomed(List<Mark> marks, double zoom) {
    double x = (frame.guide().width() - 1) / 2.0;
    double y = (frame.guide().height() - 1) / 2.0;
    return marks.stream()
        .map(mark -> new Mark(x + zoom * (mark.x() - x), y + zoom * (mark.y() - y), mark.across()))
        .toList();
  }

  private static boolean beats(GuideEdges.Fit other, double given, double misfit) {
    return other.marks() >= FEWEST_MARKS
        && other.score() - given > Math.max(LEAST_GAIN, LUCK / Math.sqrt(other.marks()))
        && given < misfit * other.score();
  }

  private Optional<String> ofRig(Rig rig, boolean shifted) {
    double unit = frame.capture().unit().orElse(1);
    GuideEdges edges = edges();
    // A sound calibration is often a few pixels out, which some mistake would happen to undo.
    return bestGuess(rig, unit, edges, harmlessCells(edges), MISFIT)
        .or(() -> shifted ? bestGuess(rig, unit, edges, 1, KNOWN_MISFIT) : Optional.empty())
        .or(() -> ofLengths(rig, unit));
  }

  /** Each placement may be shifted by up to {@code slack} cells. */
  private Optional<String> bestGuess(
      Rig rig, double unit, GuideEdges edges, int slack, double misfit) {
    double given = edges.bestShift(steps.through(rig, unit), slack, slack).score();
    Map<Guess, Double> scores = new LinkedHashMap<>();
    for (Guess guess : guesses(rig, unit)) {
      GuideEdges.Fit fit = edges.bestShift(steps.through(guess.rig, guess.unit), slack, slack);
      if (beats(fit, given, misfit)) {
        scores.put(guess, fit.score());
      }
    }
    if (scores.isEmpty()) {
      return Optional.empty();
    }
    double best = Collections.max(scores.values());
    return Optional.of(
        scores.entrySet().stream()
            .filter(guess -> TIE * guess.getValue() >= best)
            .limit(2)
            .map(guess -> guess.getKey().mistake + ": " + guess.getKey().advice)
            .collect(
                Collectors.joining(
                    ". They fit as well as if ",
                    "The edges of " + name + " fit the guide's as if ",
                    ".")));
  }

  /** The likeliest come first. Edges cannot tell a long pose from a shallow scene; sense can. */
  private List<Guess> guesses(Rig rig, double unit) {
    List<Guess> guesses = new ArrayList<>();
    for (PoseFix fix : PoseFix.values()) {
      boolean shortens = fix == PoseFix.MILLIMETRES || fix == PoseFix.CENTIMETRES;
      boolean possible =
          fix == PoseFix.ALIGNED
              ? frame.points().isEmpty()
                  && Limits.sameAspect(
                      frame.depth().width(),
                      frame.depth().height(),
                      frame.guide().width(),
                      frame.guide().height())
              : !shortens || length(rig) > LONGEST_RIG;
      if (possible) {
        guesses.add(new Guess(fix.applyTo(rig), unit, fix.mistake(), adviceFor(fix)));
      }
    }
    boolean sensible = isScene(steps.typicalValue() * unit);
    for (double factor : new double[] {1e-3, 1e3, 0.1, 10}) {
      if (rig.stereoBaseline().isEmpty() && isScene(steps.typicalValue() * unit * factor)) {
        guesses.add(
            sensible ? guesses.size() : 0,
            new Guess(
                rig,
                unit * factor,
                "its unit were %s times %s"
                    .formatted(
                        Math.round(Math.max(factor, 1 / factor)),
                        factor < 1 ? "smaller" : "larger"),
                "give --input-scale " + scale(unit * factor)));
      }
    }
    return guesses;
  }

  private static boolean isScene(double metres) {
    return metres > NEAREST_SCENE && metres < FARTHEST_SCENE;
  }

  /**
   * What needs no edges: a rig that is longer than its scene is deep, or a scene of no real size.
   */
  private Optional<String> ofLengths(Rig rig, double unit) {
    double scene = steps.typicalValue() * unit;
    if (rig.depth().isEmpty() || rig.stereoBaseline().isPresent() || length(rig) == 0) {
      return Optional.empty();
    } else if (length(rig) > Math.max(LONGEST_RIG, scene)) {
      PoseFix fix = length(rig) > 10 ? PoseFix.MILLIMETRES : PoseFix.CENTIMETRES;
      return Optional.of(
          "The cameras of %s are %s m apart, which is more than its scene is deep: if %s, %s."
              .formatted(name, rounded(length(rig)), fix.mistake(), adviceFor(fix)));
    } else if (scene < length(rig) / 2 || scene > 5 * FARTHEST_SCENE) {
      return Optional.of(
          "%s lies %s m away, as if its unit were off by 1000: if so, give --input-scale %s."
              .formatted(name, rounded(scene), scale(scene < 1 ? unit * 1000 : unit / 1000)));
    }
    return Optional.empty();
  }

  private String adviceFor(PoseFix fix) {
    Function<PoseFix, String> spelt =
        each -> each.name().toLowerCase(Locale.ROOT).replace('_', '-');
    if (applied.contains(fix)) {
      return "drop " + spelt.apply(fix) + " from --fix-pose";
    }
    return (applied.isEmpty() ? "add" : "give")
        + " --fix-pose "
        + Stream.concat(applied.stream(), Stream.of(fix))
            .map(spelt)
            .collect(Collectors.joining(","));
  }

  private static double length(Rig rig) {
    return Math.sqrt(Arrays.stream(rig.pose().translation()).map(value -> value * value).sum());
  }

  private static String scale(double unit) {
    return new BigDecimal(1 / unit, new MathContext(6)).stripTrailingZeros().toPlainString();
  }

  private static String rounded(double metres) {
    return Double.isFinite(metres)
        ? new BigDecimal(metres, new MathContext(3)).stripTrailingZeros().toPlainString()
        : "countless";
  }
}
