package io.github.depthmend.cli;

import io.github.depthmend.Metrics;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** What {@code eval} measures in each frame, in the order of its JSON and CSV. */
enum Figure {
  MAE("mae", always(Metrics::mae)),
  RMSE("rmse", always(Metrics::rmse)),
  PSNR("psnr", always(Metrics::psnr)),
  ABS_REL("absRel", Metrics::absRel),
  DELTA_1("delta1", metrics -> metrics.delta(1)),
  DELTA_2("delta2", metrics -> metrics.delta(2)),
  DELTA_3("delta3", metrics -> metrics.delta(3)),
  BAD_SHARE("badShare", always(Metrics::badShare)),
  EDGE_MAE("edgeMae", Metrics::edgeMae),
  EDGE_RMSE("edgeRmse", Metrics::edgeRmse),
  FLYING_SHARE("flyingShare", always(Metrics::flyingShare)),
  HOLE_SHARE("holeShare", always(Metrics::holeShare)),
  PEAK("peak", always(Metrics::peak)),
  BAD_THRESHOLD("badThreshold", always(Metrics::badThreshold)),
  EDGE_THRESHOLD("edgeThreshold", always(Metrics::edgeThreshold));

  final String field;

  @SuppressWarnings("ImmutableEnumChecker") // These functions hold no state.
  final Function<Metrics, OptionalDouble> reading;

  Figure(String field, Function<Metrics, OptionalDouble> reading) {
    this.field = field;
    this.reading = reading;
  }

  private static Function<Metrics, OptionalDouble> always(ToDoubleFunction<Metrics> reading) {
    return metrics -> OptionalDouble.of(reading.applyAsDouble(metrics));
  }
}
