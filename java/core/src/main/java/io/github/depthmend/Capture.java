package io.github.depthmend;

import io.github.depthmend.internal.validation.Settings;
import io.github.depthmend.internal.validation.Settings.Setting;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** What is known of how a frame was taken. It is immutable, and each part may be absent. */
public final class Capture {
  private static final Settings.Schema ALL = new Settings.Schema(0);
  private static final Setting<Optional<Rig>> RIG = ALL.any("rig", Optional.empty());
  private static final Setting<OptionalDouble> UNIT = ALL.optionalNumber("unit", 1e-12, 1e12);
  private static final Setting<Optional<Duration>> TIME = ALL.any("time", Optional.empty());
  private static final Setting<Optional<Pose>> POSE = ALL.any("pose", Optional.empty());
  private static final Capture UNKNOWN = new Capture(ALL.defaults());

  private final Settings values;

  private Capture(Settings values) {
    this.values = values;
  }

  /** {@return a capture of which nothing is known} */
  public static Capture unknown() {
    return UNKNOWN;
  }

  /** {@return the cameras} */
  public Optional<Rig> rig() {
    return values.get(RIG);
  }

  /**
   * {@return a copy with these cameras} Restoring then registers the depth to the guide.
   *
   * @param rig with the sizes of the frame's images
   */
  public Capture withRig(Rig rig) {
    return new Capture(values.with(RIG, Optional.of(rig)));
  }

  /** {@return the metres that a value of 1 stands for} */
  public OptionalDouble unit() {
    return values.get(UNIT);
  }

  /**
   * {@return a copy with this unit, which registration and poses need}
   *
   * @param metres that a value of 1 stands for: 0.001 for millimetres
   */
  public Capture withUnit(double metres) {
    return new Capture(values.with(UNIT, OptionalDouble.of(metres)));
  }

  /** {@return when it was taken} */
  public Optional<Duration> time() {
    return values.get(TIME);
  }

  /**
   * {@return a copy with this time}
   *
   * @param time since any moment that all frames of a sequence share
   */
  public Capture withTime(Duration time) {
    return new Capture(values.with(TIME, Optional.of(time)));
  }

  /** {@return where the guide's camera was} */
  public Optional<Pose> pose() {
    return values.get(POSE);
  }

  /**
   * {@return a copy with this pose, from which a {@link DepthStream} takes the motion}
   *
   * @param pose takes a point of the guide's camera to the world
   */
  public Capture withPose(Pose pose) {
    return new Capture(values.with(POSE, Optional.of(pose)));
  }

  Capture withoutPose() {
    return new Capture(values.with(POSE, Optional.empty()));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Capture that && values.equals(that.values);
  }

  @Override
  public int hashCode() {
    return values.hashCode();
  }

  @Override
  public String toString() {
    return "Capture" + values;
  }
}
