package io.github.depthmend.internal.jni;

import io.github.depthmend.internal.Isa;
import io.github.depthmend.internal.Method;
import io.github.depthmend.internal.MethodOptions;
import io.github.depthmend.internal.NoiseLaw;
import io.github.depthmend.internal.PaperOptions;
import io.github.depthmend.internal.StepOptions;
import io.github.depthmend.internal.Stop;
import io.github.depthmend.internal.jni.generated.Depthmend;
import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_options;
import io.github.depthmend.internal.pixels.HoleRule;
import java.util.function.ToIntFunction;

/** Translates between the back ends' options and enums and those of the native header. */
public final class NativeOptions {
  private NativeOptions() {}

  /** Fills {@code target}, with defaults for the steps around the method, and returns it. */
  public static depthmend_options write(MethodOptions options, depthmend_options target) {
    Depthmend.depthmend_default_options(target, target.sizeof());
    target
        .preset(
            switch (options.method()) {
              case ACCURATE -> Depthmend.DEPTHMEND_PRESET_ACCURATE;
              case FAST -> Depthmend.DEPTHMEND_PRESET_FAST;
              case PAPER -> Depthmend.DEPTHMEND_PRESET_PAPER;
            })
        .quantity(
            options.disparity()
                ? Depthmend.DEPTHMEND_QUANTITY_DISPARITY
                : Depthmend.DEPTHMEND_QUANTITY_DEPTH)
        .instruction_set(code(options.isa()))
        .threads(options.threads())
        .noise_model(code(options.noiseModel()))
        .smoothing(options.smoothing());
    options.iterations().ifPresent(target::iterations);
    options.solverTolerance().ifPresent(target::solver_tolerance);
    options.noise().ifPresent(target::noise);
    if (options.method() == Method.PAPER) {
      write(options.paperModel(), target);
    }
    return target;
  }

  /** The target then points into {@code markers}. */
  static void write(StepOptions steps, NativeBuffer markers, depthmend_options target) {
    HoleRule holes = steps.holes();
    target
        .non_positive_valid(1)
        .lowest_valid(holes.lowest())
        .highest_valid(holes.highest())
        .correct_shift(steps.correctsShift() ? 1 : 0)
        .keep(
            steps.keepsTrusted() ? Depthmend.DEPTHMEND_KEEP_TRUSTED : Depthmend.DEPTHMEND_KEEP_ALL)
        .fill_outside(steps.fillsOutside() ? 1 : 0);
    if (holes.markers().length > 0) {
      target.markers(markers.copyOf(holes.markers())).marker_count(holes.markers().length);
    }
    steps.maxFillDistance().ifPresent(target::max_fill_distance);
    steps.maxUncertainty().ifPresent(target::max_uncertainty);
  }

  private static void write(PaperOptions model, depthmend_options target) {
    target
        .data_term(
            model.robustData()
                ? Depthmend.DEPTHMEND_DATA_ROBUST_PATCH
                : Depthmend.DEPTHMEND_DATA_L2_PIXEL)
        .smoothness_term(
            model.robustSmoothness()
                ? Depthmend.DEPTHMEND_SMOOTHNESS_ROBUST
                : Depthmend.DEPTHMEND_SMOOTHNESS_L2)
        .solver(
            model.fusedSolver()
                ? Depthmend.DEPTHMEND_SOLVER_FUSED
                : Depthmend.DEPTHMEND_SOLVER_EIGEN)
        .adaptive_bandwidth(model.adaptiveBandwidth() ? 1 : 0)
        .radius(model.radius())
        .max_iterations(model.maxIterations())
        .convergence(model.convergence())
        .sigma_space(model.sigmaSpace())
        .sigma_color(model.sigmaColor())
        .bandwidth(model.bandwidth())
        .min_bandwidth(model.minBandwidth())
        .bandwidth_smoothness(model.bandwidthSmoothness())
        .bandwidth_step(model.bandwidthStep());
    model.depthRange().ifPresent(target::depth_range);
    model.alpha().ifPresent(target::alpha);
  }

  static int code(Isa instructionSet) {
    return switch (instructionSet) {
      case AUTO -> Depthmend.DEPTHMEND_ISA_AUTO;
      case BASELINE -> Depthmend.DEPTHMEND_ISA_BASELINE;
      case AVX2 -> Depthmend.DEPTHMEND_ISA_AVX2;
      case AVX512 -> Depthmend.DEPTHMEND_ISA_AVX512;
      case NEON -> Depthmend.DEPTHMEND_ISA_NEON;
    };
  }

  private static int code(NoiseLaw noiseModel) {
    return switch (noiseModel) {
      case AUTO -> Depthmend.DEPTHMEND_NOISE_AUTO;
      case CONSTANT -> Depthmend.DEPTHMEND_NOISE_CONSTANT;
      case QUADRATIC -> Depthmend.DEPTHMEND_NOISE_QUADRATIC;
    };
  }

  private static int code(Stop stopReason) {
    return switch (stopReason) {
      case COMPLETED -> Depthmend.DEPTHMEND_STOP_COMPLETED;
      case CONVERGED -> Depthmend.DEPTHMEND_STOP_CONVERGED;
      case ITERATION_LIMIT -> Depthmend.DEPTHMEND_STOP_ITERATION_LIMIT;
    };
  }

  static Isa instructionSet(int code) {
    return decode(code, Isa.values(), NativeOptions::code);
  }

  static NoiseLaw noiseModel(int code) {
    return decode(code, NoiseLaw.values(), NativeOptions::code);
  }

  static Stop stopReason(int code) {
    return decode(code, Stop.values(), NativeOptions::code);
  }

  private static <E> E decode(int code, E[] values, ToIntFunction<E> encoding) {
    for (E value : values) {
      if (encoding.applyAsInt(value) == code) {
        return value;
      }
    }
    throw new IllegalStateException("The native back end gave the unknown code " + code + ".");
  }
}
