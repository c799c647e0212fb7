package io.github.depthmend.internal.reference.learned;

import io.github.depthmend.internal.MethodOptions;
import io.github.depthmend.internal.model.Networks;
import io.github.depthmend.internal.reference.common.Grid;
import java.util.function.DoubleConsumer;

/** Runs a frame's passes, and counts their work. */
final class Passes {
  private final Facts facts;
  private final Samples samples;
  int iterations;
  int solverSteps;
  double assemblySeconds;
  double solverSeconds;

  /** The samples may be bins. */
  Passes(Facts facts, Samples samples) {
    this.facts = facts;
    this.samples = samples;
  }

  Estimate run(Networks.Pass pass, Colors guide, Estimate before, DoubleConsumer progress) {
    long began = System.nanoTime();
    MethodOptions options = facts.problem().options();
    Grid grid = guide.luma();
    PassInputs inputs =
        new PassInputs(
            before, samples, guide, facts.colorScale(grid), facts.plainBend(before.depth()));
    Network network =
        new Network(pass.network(), facts.conditions(grid, grid), tensor -> progress.accept(0));
    Prediction prediction = new Prediction(inputs, network.run(inputs.features()), iterations == 0);
    Grid depth = inputs.start;
    int count = options.iterations().orElse(1);
    for (int done = 0; done < count; done++, iterations++) {
      double share = (done + 0.5) / count;
      progress.accept(share);
      PassSystem system = prediction.system(depth, options.smoothing(), pass.rounds());
      long assembled = System.nanoTime();
      assemblySeconds += (assembled - began) / 1e9;
      PassSystem.Swept swept = system.sweep();
      solverSteps += pass.rounds();
      if (options.solverTolerance().isPresent()) {
        solverSteps +=
            system.refine(
                swept, options.solverTolerance().getAsDouble(), () -> progress.accept(share));
      }
      depth = swept.depth();
      began = System.nanoTime();
      solverSeconds += (began - assembled) / 1e9;
    }
    return prediction.estimate(depth);
  }
}
