package io.github.depthmend.batch.internal.pairing;

import static java.util.stream.Collectors.groupingBy;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Finds, among the guides or the confidence maps, those that belong to a depth file. */
public final class Partners {
  public enum Rule {
    /** By name, and by time where the names hold Unix times. */
    AUTO,
    NAME,
    TIME
  }

  private final Rule rule;
  private final BigDecimal tolerance;
  private final Map<String, List<FrameFile>> byKey;
  private final Map<String, TreeMap<BigDecimal, List<FrameFile>>> bySeries = new HashMap<>();

  Partners(List<FrameFile> files, Rule rule, double toleranceSeconds) {
    this.rule = rule;
    this.tolerance = BigDecimal.valueOf(toleranceSeconds);
    this.byKey = files.stream().collect(groupingBy(FrameFile::key));
    for (FrameFile file : files) {
      time(file)
          .ifPresent(
              time ->
                  bySeries
                      .computeIfAbsent(time.series(), series -> new TreeMap<>())
                      .computeIfAbsent(time.seconds(), seconds -> new ArrayList<>())
                      .add(file));
    }
  }

  /** The best matches: there should be exactly one. */
  List<FrameFile> of(FrameFile depth) {
    List<FrameFile> alike = byKey.get(depth.key());
    if (alike == null) {
      return nearest(depth)
          .filter(neighbour -> neighbour.gap().compareTo(tolerance) <= 0)
          .map(Neighbour::files)
          .orElse(List.of());
    }
    List<FrameFile> exact = alike.stream().filter(f -> f.stem().equals(depth.stem())).toList();
    return exact.isEmpty() ? alike : exact;
  }

  boolean isTimed(FrameFile file) {
    return time(file).isPresent();
  }

  /** The seconds to the nearest file, however far it is. */
  Optional<BigDecimal> gap(FrameFile depth) {
    return nearest(depth).map(Neighbour::gap);
  }

  private record Neighbour(BigDecimal gap, List<FrameFile> files) {}

  /** Of two that are equally near, the earlier. */
  private Optional<Neighbour> nearest(FrameFile depth) {
    return time(depth)
        .flatMap(
            time -> {
              var series = bySeries.getOrDefault(time.series(), new TreeMap<>());
              BigDecimal now = time.seconds();
              return Stream.of(series.floorEntry(now), series.ceilingEntry(now))
                  .filter(Objects::nonNull)
                  .map(entry -> new Neighbour(entry.getKey().subtract(now).abs(), entry.getValue()))
                  .min(Comparator.comparing(Neighbour::gap));
            });
  }

  private Optional<FrameFile.Time> time(FrameFile file) {
    return rule == Rule.NAME ? Optional.empty() : file.time(rule == Rule.TIME);
  }
}
