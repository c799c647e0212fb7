package io.github.depthmend.internal.reference.paper;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.depthmend.Backends;
import io.github.depthmend.Differences;
import io.github.depthmend.InstructionSet;
import io.github.depthmend.Options;
import io.github.depthmend.PaperModel;
import io.github.depthmend.Preset;
import io.github.depthmend.TestFrame;
import io.github.depthmend.internal.Problem;
import io.github.depthmend.internal.jni.NativeOptions;
import io.github.depthmend.internal.jni.generated.Depthmend;
import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_options;
import io.github.depthmend.internal.reference.common.Grid;
import io.github.depthmend.internal.reference.common.Offset;
import java.util.Random;
import java.util.function.IntToDoubleFunction;

/** A seeded state in the middle of a run, from which either back end can take one stage. */
final class PaperState {
  final TestFrame frame;
  final PaperModel model;
  final Options options;
  final Grid initial;
  final Grid confidence;
  final Grid depth;
  final Grid bandwidth;
  final Grid vector;

  PaperState(int width, int height, PaperModel parameters, long seed) {
    Random random = new Random(seed);
    frame = TestFrame.of(width, height, width, height);
    // The bandwidth's stages need it to adapt, and the others do not depend on that.
    model = parameters.withAlpha(parameters.alpha().orElse(0.8)).withAdaptiveBandwidth(true);
    options = Options.of(Preset.PAPER).withPaperModel(model).withSolverTolerance(1e-7);
    float[] truth = frame.truth();
    initial = floats(i -> frame.samples[i]);
    confidence = floats(i -> Math.max(0, Math.min(1, 2 * random.nextDouble() - 0.4)));
    depth = floats(i -> truth[i] + 2 * random.nextGaussian());
    bandwidth = floats(i -> model.bandwidth() * (0.3 + random.nextDouble()));
    vector = floats(i -> random.nextGaussian());
  }

  /** Values that both back ends hold exactly. */
  private Grid floats(IntToDoubleFunction formula) {
    return Grid.ofIndex(frame.width, frame.height, i -> (float) formula.applyAsDouble(i));
  }

  PaperSystem reference() {
    int width = frame.width;
    int height = frame.height;
    PaperSystem system =
        new PaperSystem(
            new Problem(
                Backends.methodOptions(options),
                width,
                height,
                frame.samples,
                null,
                width,
                height,
                3,
                frame.rgb));
    system.assemble(new PaperStart(1, 0, initial, confidence), depth, bandwidth, () -> {});
    return system;
  }

  double[] nativeStage(int stage, InstructionSet set) {
    int images =
        stage == Depthmend.DEPTHMEND_STAGE_LINKS ? Offset.halfPatch(model.radius()).size() : 1;
    float[] out = new float[images * depth.values.length];
    try (depthmend_options struct = new depthmend_options()) {
      int status =
          Depthmend.depthmend_run_paper_stage(
              stage,
              NativeOptions.write(
                  Backends.methodOptions(options.withInstructionSet(set).withThreads(1)), struct),
              frame.width,
              frame.height,
              frame.rgb,
              initial.toFloats(),
              confidence.toFloats(),
              depth.toFloats(),
              bandwidth.toFloats(),
              vector.toFloats(),
              out);
      assertThat(status).isEqualTo(Depthmend.DEPTHMEND_OK);
    }
    return Differences.widen(out);
  }
}
