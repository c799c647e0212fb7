package io.github.depthmend.internal.reference;

import io.github.depthmend.Preset;
import io.github.depthmend.internal.Engine;
import io.github.depthmend.internal.Problem;
import io.github.depthmend.internal.Solution;
import java.util.function.DoubleConsumer;

/** The presets in plain Java, written to be read beside the equations. */
public final class ReferenceEngine implements Engine {
  @Override
  public Solution restore(Problem problem, DoubleConsumer progress) {
    progress.accept(0);
    if (problem.options().preset() == Preset.PAPER) {
      return new PaperMethod(problem).run(progress);
    }
    return new LearnedMethod(problem).run(progress);
  }
}
