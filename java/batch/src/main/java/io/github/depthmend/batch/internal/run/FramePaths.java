package io.github.depthmend.batch.internal.run;

import io.github.depthmend.ResultPlane;
import java.io.Serializable;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The locations of one frame's files. In a recording, those of its inputs are only for messages.
 *
 * @param name the output's name inside the output folder
 * @param planes where the maps beside the result go
 * @param color where a copy of the guide goes
 */
record FramePaths(
    String name,
    String depth,
    String guide,
    @Nullable String confidence,
    String output,
    SortedMap<ResultPlane, String> planes,
    @Nullable String color)
    implements Serializable {
  List<String> inputs() {
    return confidence == null ? List.of(depth, guide) : List.of(depth, guide, confidence);
  }

  /** The result, the planes, and then the colour. */
  List<String> outputs() {
    return Stream.of(Stream.of(output), planes.values().stream(), Stream.ofNullable(color))
        .flatMap(files -> files)
        .toList();
  }

  FramePaths withLocations(UnaryOperator<String> change) {
    SortedMap<ResultPlane, String> moved = new TreeMap<>(planes);
    moved.replaceAll((plane, location) -> change.apply(location));
    return new FramePaths(
        name,
        change.apply(depth),
        change.apply(guide),
        confidence == null ? null : change.apply(confidence),
        change.apply(output),
        moved,
        color == null ? null : change.apply(color));
  }
}
