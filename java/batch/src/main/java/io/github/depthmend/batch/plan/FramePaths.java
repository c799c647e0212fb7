package io.github.depthmend.batch.plan;

import io.github.depthmend.ResultPlane;
import java.io.Serializable;
import java.util.List;
import java.util.SortedMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The locations of one frame's files.
 *
 * @param name the output's name inside the output folder
 * @param planes where the maps beside the result go
 */
public record FramePaths(
    String name,
    String depth,
    String guide,
    @Nullable String confidence,
    String output,
    SortedMap<ResultPlane, String> planes)
    implements Serializable {

  public List<String> inputs() {
    return confidence == null ? List.of(depth, guide) : List.of(depth, guide, confidence);
  }

  /** The result, and then the planes. */
  public List<String> outputs() {
    return Stream.concat(Stream.of(output), planes.values().stream()).toList();
  }
}
