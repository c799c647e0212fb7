package io.github.depthmend.internal.reference;

import io.github.depthmend.internal.reference.Fitted.Constant;
import io.github.depthmend.internal.reference.Fitted.Stage;
import java.util.List;

/**
 * One solve of the coarse-to-fine method.
 *
 * @param samples those of the sensor, or pooled ones while holes are filled
 * @param stencil half of a symmetric one
 * @param steps of the solver, in each iteration; with 0 the start is the result
 * @param minStep pixels with no step this high nearby are left alone; 0 solves all
 */
record Level(
    Stage stage,
    int width,
    int height,
    SampleGrid samples,
    List<Offset> stencil,
    int steps,
    double minStep,
    int slopeRounds,
    List<Fitted> iterations) {

  /** For what is settled once, before the iterations. */
  double constant(Constant constant) {
    return iterations.get(0).get(constant);
  }

  boolean hasOwnSamples() {
    return samples.values().hasSize(width, height);
  }

  double cost() {
    return (double) width * height * steps;
  }
}
