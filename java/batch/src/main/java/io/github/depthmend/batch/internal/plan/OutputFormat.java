package io.github.depthmend.batch.internal.plan;

import io.github.depthmend.batch.internal.storage.Names;
import io.github.depthmend.frame.internal.text.Text;
import io.github.depthmend.io.DepthWriter;

/** The format that all results are written in. */
public enum OutputFormat {
  /** The depth file's own, or the nearest that can be written. */
  AUTO,
  PNG,
  TIF,
  PFM,
  NPY;

  /** The name of the result of a depth file. */
  public String nameFor(String depthName) {
    String given = Names.extension(depthName);
    if (this != AUTO) {
      String wanted = Text.of(this);
      return given.equals(wanted) ? depthName : Names.stem(depthName) + "." + wanted;
    }
    if (DepthWriter.extensions().contains(given)) {
      return depthName;
    }
    boolean mayHoldFloats = given.equals("exr") || !Names.isImage(depthName);
    return Names.stem(depthName) + (mayHoldFloats ? ".tif" : ".png");
  }
}
