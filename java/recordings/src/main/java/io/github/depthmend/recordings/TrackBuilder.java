package io.github.depthmend.recordings;

import io.github.depthmend.io.DepthFileException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** A track while its recording is read. */
final class TrackBuilder {
  /** So many images may be damaged before the track's size is given up. */
  private static final int ATTEMPTS = 8;

  /**
   * One image.
   *
   * @param time when it was taken, in nanoseconds
   * @param logged when the recorder got it
   * @param file its own, if it has one
   */
  record Shot(long time, long logged, Payload payload, @Nullable String file) {}

  final String name;
  final Track.Kind kind;
  final String format;
  final Picture.Codec codec;
  final List<Shot> shots = new ArrayList<>();
  OptionalDouble unit = OptionalDouble.empty();

  TrackBuilder(String name, Track.Kind kind, String format, Picture.Codec codec) {
    this.name = name;
    this.kind = kind;
    this.format = format;
    this.codec = codec;
  }

  void add(long time, long logged, Payload payload) {
    shots.add(new Shot(time, logged, payload, null));
  }

  void add(long time, Location file) {
    shots.add(new Shot(time, time, file::readAll, file.name()));
  }

  Track build() throws IOException {
    shots.sort(Comparator.comparingLong(Shot::time));
    for (int i = 0; kind != Track.Kind.OTHER && i < Math.min(ATTEMPTS, shots.size()); i++) {
      try {
        Picture first = codec.open(name, shots.get(i).payload.read());
        return new Track(this, first.width(), first.height(), first.isJpeg());
      } catch (Malformed damaged) {
        // The frame's own turn will name the cause.
      } catch (DepthFileException e) {
        if (!e.isBadInput()) {
          throw e;
        }
      }
    }
    return new Track(this, 0, 0, false);
  }
}
