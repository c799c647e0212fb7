package io.github.depthmend.internal.jni;

import io.github.depthmend.InstructionSet;
import io.github.depthmend.NoiseModel;
import io.github.depthmend.Options;
import io.github.depthmend.PaperModel;
import io.github.depthmend.StopReason;
import io.github.depthmend.internal.jni.generated.Depthmend;
import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_options;
import java.util.function.ToIntFunction;

/** Translates between the API's options and enums and those of the native header. */
public final class NativeOptions {
  private NativeOptions() {}

  /** Fills {@code target}, for samples whose missing values are already NaN, and returns it. */
  public static depthmend_options write(Options options, depthmend_options target) {
    Depthmend.depthmend_default_options(target, target.sizeof());
    target
        .preset(
            switch (options.preset()) {
              case ACCURATE -> Depthmend.DEPTHMEND_PRESET_ACCURATE;
              case FAST -> Depthmend.DEPTHMEND_PRESET_FAST;
              case PAPER -> Depthmend.DEPTHMEND_PRESET_PAPER;
            })
        .quantity(
            switch (options.quantity()) {
              case DEPTH -> Depthmend.DEPTHMEND_QUANTITY_DEPTH;
              case DISPARITY -> Depthmend.DEPTHMEND_QUANTITY_DISPARITY;
            })
        .instruction_set(code(options.instructionSet()))
        .solver(
            switch (options.solver()) {
              case EIGEN -> Depthmend.DEPTHMEND_SOLVER_EIGEN;
              case FUSED -> Depthmend.DEPTHMEND_SOLVER_FUSED;
            })
        .keep(
            switch (options.keep()) {
              case ALL -> Depthmend.DEPTHMEND_KEEP_ALL;
              case TRUSTED -> Depthmend.DEPTHMEND_KEEP_TRUSTED;
            })
        .non_positive_valid(1)
        .noise_model(code(options.noiseModel()))
        .smoothing(options.smoothing());
    options.threads().ifPresent(target::threads);
    options.iterations().ifPresent(target::iterations);
    options.solverTolerance().ifPresent(target::solver_tolerance);
    options.noise().ifPresent(target::noise);
    write(options.paperModel(), target);
    return target;
  }

  private static void write(PaperModel model, depthmend_options target) {
    target
        .data_term(
            switch (model.dataTerm()) {
              case ROBUST_PATCH -> Depthmend.DEPTHMEND_DATA_ROBUST_PATCH;
              case L2_PIXEL -> Depthmend.DEPTHMEND_DATA_L2_PIXEL;
            })
        .smoothness_term(
            switch (model.smoothnessTerm()) {
              case ROBUST -> Depthmend.DEPTHMEND_SMOOTHNESS_ROBUST;
              case L2 -> Depthmend.DEPTHMEND_SMOOTHNESS_L2;
            })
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

  static int code(InstructionSet instructionSet) {
    return switch (instructionSet) {
      case AUTO -> Depthmend.DEPTHMEND_ISA_AUTO;
      case BASELINE -> Depthmend.DEPTHMEND_ISA_BASELINE;
      case AVX2 -> Depthmend.DEPTHMEND_ISA_AVX2;
      case AVX512 -> Depthmend.DEPTHMEND_ISA_AVX512;
      case NEON -> Depthmend.DEPTHMEND_ISA_NEON;
    };
  }

  private static int code(NoiseModel noiseModel) {
    return switch (noiseModel) {
      case AUTO -> Depthmend.DEPTHMEND_NOISE_AUTO;
      case CONSTANT -> Depthmend.DEPTHMEND_NOISE_CONSTANT;
      case QUADRATIC -> Depthmend.DEPTHMEND_NOISE_QUADRATIC;
    };
  }

  private static int code(StopReason stopReason) {
    return switch (stopReason) {
      case COMPLETED -> Depthmend.DEPTHMEND_STOP_COMPLETED;
      case CONVERGED -> Depthmend.DEPTHMEND_STOP_CONVERGED;
      case ITERATION_LIMIT -> Depthmend.DEPTHMEND_STOP_ITERATION_LIMIT;
    };
  }

  static InstructionSet instructionSet(int code) {
    return decode(code, InstructionSet.values(), NativeOptions::code);
  }

  static NoiseModel noiseModel(int code) {
    return decode(code, NoiseModel.values(), NativeOptions::code);
  }

  static StopReason stopReason(int code) {
    return decode(code, StopReason.values(), NativeOptions::code);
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
