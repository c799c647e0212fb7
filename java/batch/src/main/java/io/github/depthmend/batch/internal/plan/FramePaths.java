package io.github.depthmend.batch.internal.plan;

import io.github.depthmend.frame.internal.output.Extra;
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
 * @param output null if the result goes into a bag
 * @param extras where the files beside the result go
 * @param color where a copy of the guide goes
 * @param sampled whether it is one of the few whose edges are checked on behalf of all
 */
public record FramePaths(
    String name,
    String depth,
    @Nullable String guide,
    @Nullable String confidence,
    @Nullable String output,
    SortedMap<Extra, String> extras,
    @Nullable String color,
    boolean sampled)
    implements Serializable {
  public List<String> inputs() {
    return Stream.of(Stream.of(depth), Stream.ofNullable(guide), Stream.ofNullable(confidence))
        .flatMap(files -> files)
        .toList();
  }

  /** The result, the extras, and then the colour. */
  public List<String> outputs() {
    return Stream.of(Stream.ofNullable(output), extras.values().stream(), Stream.ofNullable(color))
        .flatMap(files -> files)
        .toList();
  }

  FramePaths asSample() {
    return new FramePaths(name, depth, guide, confidence, output, extras, color, true);
  }

  public FramePaths withLocations(UnaryOperator<String> change) {
    SortedMap<Extra, String> moved = new TreeMap<>(extras);
    moved.replaceAll((extra, location) -> change.apply(location));
    return new FramePaths(
        name,
        change.apply(depth),
        guide == null ? null : change.apply(guide),
        confidence == null ? null : change.apply(confidence),
        output == null ? null : change.apply(output),
        moved,
        color == null ? null : change.apply(color),
        sampled);
  }
}
