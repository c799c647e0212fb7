package io.github.depthmend.frame.internal.output;

import io.github.depthmend.frame.internal.text.Text;
import java.util.Optional;

/** A file that may be written beside a frame's result. */
public enum Extra {
  UNCERTAINTY("uncertainty", ""),
  BANDWIDTH_MAP("bandwidthMap", ""),
  FILLED_MASK("filledMask", ""),
  POINT_CLOUD("pointCloud", "ply"),
  PREVIEW("preview", "png");

  private final String field;
  private final String extension;

  Extra(String field, String extension) {
    this.field = field;
    this.extension = extension;
  }

  public String flag() {
    return "--" + Text.of(this);
  }

  /** Its name in a batch's report. */
  public String field() {
    return field;
  }

  /** Empty for a map, which can have any format of a result. */
  public Optional<String> extension() {
    return Optional.of(extension).filter(own -> !own.isEmpty());
  }
}
