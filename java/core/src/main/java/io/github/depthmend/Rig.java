package io.github.depthmend;

import io.github.depthmend.internal.validation.Checks;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** A depth sensor and the guide's camera, and how they sit. It is immutable. */
public final class Rig {
  private record Values(
      @Nullable Camera depth, Camera guide, Pose pose, boolean radial, OptionalDouble baseline) {}

  private final Values values;

  private Rig(
      @Nullable Camera depth, Camera guide, Pose pose, boolean radial, OptionalDouble base) {
    values =
        new Values(
            depth,
            Objects.requireNonNull(guide, "guide"),
            Objects.requireNonNull(pose, "pose"),
            radial,
            base);
  }

  /**
   * {@return a rig of two cameras}
   *
   * @param depth the camera of the depth maps
   * @param guide the camera of the guides
   * @param pose takes a point of the first to the second
   */
  public static Rig of(Camera depth, Camera guide, Pose pose) {
    Objects.requireNonNull(depth, "depth");
    return new Rig(depth, guide, pose, false, OptionalDouble.empty());
  }

  /**
   * {@return a rig whose depth is registered already, at any size}
   *
   * @param guide the camera of the guides
   */
  public static Rig aligned(Camera guide) {
    return ofScanner(guide, Pose.identity());
  }

  /**
   * {@return a rig for {@link Points}}
   *
   * @param guide the camera of the guides
   * @param pose takes a point of the scanner to that camera
   */
  public static Rig ofScanner(Camera guide, Pose pose) {
    return new Rig(null, guide, pose, false, OptionalDouble.empty());
  }

  /**
   * {@return a copy with other cameras, whose samples mean the same}
   *
   * @param depth the camera of the depth maps, or null if they are aligned or there are none
   * @param guide the camera of the guides
   * @param pose takes a point of the first to the second
   */
  public Rig withCameras(@Nullable Camera depth, Camera guide, Pose pose) {
    return new Rig(depth, guide, pose, values.radial, values.baseline);
  }

  /** {@return a copy for samples that are distances along their rays, as some ToF cameras give} */
  public Rig withRadialDistances() {
    return new Rig(values.depth, guide(), pose(), true, OptionalDouble.empty());
  }

  /**
   * {@return a copy for samples that are disparities, in pixels of the depth map} They are turned
   * into depth. The unit is then the pixels, and also the metres, that a value of 1 stands for.
   *
   * @param metres between the two cameras that were matched
   */
  public Rig withStereoBaseline(double metres) {
    OptionalDouble baseline = OptionalDouble.of(Checks.within("baseline", metres, 1e-9, 1e9));
    return new Rig(values.depth, guide(), pose(), false, baseline);
  }

  /** {@return the camera of the depth maps, or empty if they are aligned or there are none} */
  public Optional<Camera> depth() {
    return Optional.ofNullable(values.depth);
  }

  /** {@return the camera of the guides} */
  public Camera guide() {
    return values.guide;
  }

  /** {@return what takes a point of the depth sensor to the guide's camera} */
  public Pose pose() {
    return values.pose;
  }

  /** {@return whether samples are distances along their rays} */
  public boolean hasRadialDistances() {
    return values.radial;
  }

  /** {@return the baseline, if samples are disparities to convert} */
  public OptionalDouble stereoBaseline() {
    return values.baseline;
  }

  /** {@return whether depth maps are in the guide's view already, and need no conversion} */
  public boolean isAligned() {
    return values.depth == null
        && pose().equals(Pose.identity())
        && !values.radial
        && values.baseline.isEmpty();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Rig that && values.equals(that.values);
  }

  @Override
  public int hashCode() {
    return values.hashCode();
  }

  @Override
  public String toString() {
    return "Rig[depth=%s, guide=%s, %s, radial=%s, baseline=%s]"
        .formatted(values.depth, guide(), pose(), values.radial, values.baseline);
  }
}
