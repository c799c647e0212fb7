package io.github.depthmend;

import io.github.depthmend.internal.Isa;
import io.github.depthmend.internal.Method;
import io.github.depthmend.internal.MethodOptions;
import io.github.depthmend.internal.NoiseLaw;
import io.github.depthmend.internal.PaperOptions;
import io.github.depthmend.internal.StepOptions;

/** Between the API's types and those of the back ends, which know nothing of it. */
final class Translation {
  private Translation() {}

  /** The constant of the same name. */
  static <E extends Enum<E>> E twin(Enum<?> constant, Class<E> type) {
    return Enum.valueOf(type, constant.name());
  }

  static MethodOptions methodOptions(Options options) {
    return new MethodOptions(
        twin(options.preset(), Method.class),
        options.model().map(Model::toByteArray).orElse(null),
        twin(options.instructionSet(), Isa.class),
        options.threads().orElseGet(NativeSupport::defaultThreads),
        options.quantity() == Quantity.DISPARITY,
        options.iterations(),
        options.solverTolerance(),
        twin(options.noiseModel(), NoiseLaw.class),
        options.noise(),
        options.smoothing(),
        options.preset() == Preset.PAPER
            ? paperOptions(options.paperModel(), options.solver())
            : null);
  }

  private static PaperOptions paperOptions(PaperModel model, Solver solver) {
    return new PaperOptions(
        model.dataTerm() == PaperModel.DataTerm.ROBUST_PATCH,
        model.smoothnessTerm() == PaperModel.SmoothnessTerm.ROBUST,
        model.adaptiveBandwidth(),
        model.radius(),
        model.maxIterations(),
        model.convergence(),
        model.depthRange(),
        model.alpha(),
        model.sigmaSpace(),
        model.sigmaColor(),
        model.bandwidth(),
        model.minBandwidth(),
        model.bandwidthSmoothness(),
        model.bandwidthStep(),
        solver == Solver.FUSED);
  }

  static StepOptions stepOptions(Options options) {
    return new StepOptions(
        options.missingValues().rule(),
        options.correctsShift(),
        options.keep() == Keep.TRUSTED,
        options.fillsOutside(),
        options.maxFillDistance(),
        options.maxUncertainty());
  }
}
