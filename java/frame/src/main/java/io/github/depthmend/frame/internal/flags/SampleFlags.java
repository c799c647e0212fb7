package io.github.depthmend.frame.internal.flags;

import io.github.depthmend.MissingValues;
import io.github.depthmend.Quantity;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say what a depth file's values mean. */
public final class SampleFlags {
  @Option(names = "--disparity", description = "The values are disparities: larger is nearer.")
  private boolean disparity;

  @Mixin private final HoleFlags holes = new HoleFlags();

  public Quantity quantity() {
    return disparity ? Quantity.DISPARITY : Quantity.DEPTH;
  }

  public MissingValues missingValues() {
    return holes.rule();
  }
}
