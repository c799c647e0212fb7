package io.github.depthmend.io;

import io.github.depthmend.Capture;
import io.github.depthmend.DepthMap;
import io.github.depthmend.Guide;
import io.github.depthmend.Points;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A depth map or a scan, and its guide, as {@link FrameReader} read them. */
public final class Frame {
  private final @Nullable DepthMap depth;
  private final @Nullable Points points;
  private final @Nullable Guide guide;
  private final Orientation orientation;
  private final List<String> notes;

  Frame(
      @Nullable DepthMap depth,
      @Nullable Points points,
      @Nullable Guide guide,
      Orientation orientation,
      List<String> notes) {
    this.depth = depth;
    this.points = points;
    this.guide = guide;
    this.orientation = orientation;
    this.notes = List.copyOf(notes);
  }

  /**
   * {@return the samples, with their confidence and their capture}
   *
   * @throws IllegalStateException if the frame has {@link #points} instead
   */
  public DepthMap depth() {
    if (depth == null) {
      throw new IllegalStateException("This frame is a scan: take its points.");
    }
    return depth;
  }

  /** {@return the scan, which only a reader with a calibration can give} */
  public Optional<Points> points() {
    return Optional.ofNullable(points);
  }

  /** {@return how the depth or the scan was taken} */
  public Capture capture() {
    return points == null ? depth().capture() : points.capture();
  }

  /**
   * {@return the same frame, taken otherwise}
   *
   * @param capture such as its own, with a time or a pose
   */
  public Frame withCapture(Capture capture) {
    return new Frame(
        depth == null ? null : depth.withCapture(capture),
        points == null ? null : points.withCapture(capture),
        guide,
        orientation,
        notes);
  }

  /**
   * {@return the same frame with another guide}
   *
   * @param other of the size that its capture's rig describes, if it has one
   */
  public Frame withGuide(Guide other) {
    return new Frame(depth, points, other, orientation, notes);
  }

  /** {@return whether it has a guide; if not, restore its depth alone} */
  public boolean hasGuide() {
    return guide != null;
  }

  /** {@return the guide, turned to fit the depth map; without one, a blank of the depth's size} */
  public Guide guide() {
    return guide != null ? guide : Guide.blank(depth().width(), depth().height());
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
