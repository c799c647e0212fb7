package io.github.depthmend.recordings;

import io.github.depthmend.recordings.internal.contents.Shot;
import io.github.depthmend.recordings.internal.contents.TrackBuilder;
import io.github.depthmend.recordings.internal.pictures.Picture;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;

/** One of a recording's streams of images. It is immutable. */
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
    OTHER
  }

  private final String name;
  private final Kind kind;
  private final String format;
  private final int width;
  private final int height;
  private final OptionalDouble unit;
  final boolean jpeg;
  final Picture.Codec codec;
  final List<Shot> shots;

  final TrackBuilder source;

  Track(TrackBuilder found) {
    this.source = found;
    this.name = found.name;
    this.kind = Kind.valueOf(found.kind.name());
    this.format = found.format;
    this.unit = found.unit;
    this.codec = found.codec;
    this.shots = List.copyOf(found.shots);
    this.width = found.width;
    this.height = found.height;
    this.jpeg = found.jpeg;
  }

  /** {@return its topic, title or folder} */
  public String name() {
    return name;
  }

  /** {@return what it shows} */
  public Kind kind() {
    return kind;
  }

  /** {@return its encoding, as the recording names it} */
  public String format() {
    return format;
  }

  /** {@return the width of its first image, or 0 if that cannot be read} */
  public int width() {
    return width;
  }

  /** {@return the height of its first image, or 0 if that cannot be read} */
  public int height() {
    return height;
  }

  /** {@return the number of its images, which is at least 1} */
  public int size() {
    return shots.size();
  }

  /** {@return the time from its first image to its last} */
  public Duration duration() {
    return Duration.ofNanos(shots.get(size() - 1).time()).minusNanos(shots.get(0).time());
  }

  /** {@return the metres that a depth of 1 stands for, if the recording tells} */
  public OptionalDouble unit() {
    return unit;
  }

  @Override
  public String toString() {
    return "%s (%s, %s)".formatted(name, kind.name().toLowerCase(Locale.ROOT), format);
  }
}
