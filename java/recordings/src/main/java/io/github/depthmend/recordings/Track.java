package io.github.depthmend.recordings;

import io.github.depthmend.recordings.internal.contents.Footage;
import io.github.depthmend.recordings.internal.contents.Shot;
import java.time.Duration;
import java.util.OptionalDouble;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/** One of a recording's streams of images or scans. It is immutable. */
public final class Track {
  /** What the images show. */
  public enum Kind {
    /** Depth maps. */
    DEPTH,
    /** Colour pictures. */
    COLOR,
    /** Grey or infrared pictures. */
    GREY,
    /** A confidence for each sample of the depth. */
    CONFIDENCE,
    /** Images in a format that is not read. */
    OTHER,
    /** Scans: the points of a LiDAR, or of another sensor. */
    POINTS
  }

  private final Footage source;

  Track(Footage source) {
    this.source = source;
  }

  /** {@return its topic, title or folder} */
  public String name() {
    return source.name;
  }

  /** {@return what it shows} */
  public Kind kind() {
    return Kind.valueOf(source.kind.name());
  }

  /** {@return its encoding, as the recording names it} */
  public String format() {
    return source.format;
  }

  /** {@return the width of its first image, or 0 if that cannot be read or is a scan} */
  public int width() {
    return source.width;
  }

  /** {@return the height of its first image, or 0 if that cannot be read or is a scan} */
  public int height() {
    return source.height;
  }

  /** {@return the number of its images, which is at least 1} */
  public int size() {
    return source.shots.size();
  }

  /** {@return the time from its first image to its last} */
  public Duration duration() {
    // Stamps that are unset or jump back say less than the recorder's times.
    boolean rising =
        IntStream.range(1, size())
            .allMatch(i -> source.shots.get(i).time() > source.shots.get(i - 1).time());
    ToLongFunction<Shot> time = rising ? Shot::time : Shot::logged;
    return Duration.ofNanos(time.applyAsLong(source.shots.get(size() - 1)))
        .minusNanos(time.applyAsLong(source.shots.get(0)))
        .abs();
  }

  /**
   * {@return the metres that a depth of 1 stands for, if the recording tells; the coarsest, if it
   * changes}
   */
  public OptionalDouble unit() {
    return source.unit;
  }

  @Override
  public String toString() {
    return source.toString();
  }
}
