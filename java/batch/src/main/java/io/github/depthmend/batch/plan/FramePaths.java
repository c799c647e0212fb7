package io.github.depthmend.batch.plan;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The locations of one frame's files.
 *
 * @param name the output's name inside the output folder
 */
public record FramePaths(
    String name, String depth, String guide, @Nullable String confidence, String output)
    implements Serializable {

  public List<String> inputs() {
    return confidence == null ? List.of(depth, guide) : List.of(depth, guide, confidence);
  }
}
