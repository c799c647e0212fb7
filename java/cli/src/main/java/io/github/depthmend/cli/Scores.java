package io.github.depthmend.cli;

import io.github.depthmend.Metrics;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;

/** The metrics of one or more frames. */
final class Scores {
  private final List<Metrics> frames = new ArrayList<>();

  Scores add(Metrics frame) {
    frames.add(frame);
    return this;
  }

  /** The mean over the frames that have it. */
  OptionalDouble of(Figure figure) {
    return frames.stream().map(figure.reading).flatMapToDouble(OptionalDouble::stream).average();
  }

  long pixels() {
    return frames.stream().mapToLong(Metrics::pixels).sum();
  }

  int frames() {
    return frames.size();
  }
}
