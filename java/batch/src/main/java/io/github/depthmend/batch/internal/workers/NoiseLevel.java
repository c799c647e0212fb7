package io.github.depthmend.batch.internal.workers;

import io.github.depthmend.NoiseModel;
import io.github.depthmend.Options;
import java.io.Serializable;

/** A noise estimate, as the library reports it and takes it back. */
public record NoiseLevel(double sigma, NoiseModel model) implements Serializable {
  Options applyTo(Options options) {
    return options.withNoise(sigma).withNoiseModel(model);
  }
}
