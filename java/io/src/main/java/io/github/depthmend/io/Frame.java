package io.github.depthmend.io;

import io.github.depthmend.DepthMap;
import io.github.depthmend.Guide;
import java.util.List;

/** A depth map and the guide that lines up with it, as {@link FrameReader} read them. */
public final class Frame {
  private final DepthMap depth;
  private final Guide guide;
  private final Orientation orientation;
  private final List<String> notes;

  Frame(DepthMap depth, Guide guide, Orientation orientation, List<String> notes) {
    this.depth = depth;
    this.guide = guide;
    this.orientation = orientation;
    this.notes = List.copyOf(notes);
  }

  /** {@return the stored samples, with their confidence if a map was given} */
  public DepthMap depth() {
    return depth;
  }

  /** {@return the guide, turned to fit the depth map} */
  public Guide guide() {
    return guide;
  }

  /** {@return what was done to the stored guide} */
  public Orientation orientation() {
    return orientation;
  }

  /** {@return sentences for the user on choices made and doubts raised; usually none} */
  public List<String> notes() {
    return notes;
  }
}
