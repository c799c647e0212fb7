package io.github.depthmend.recordings;

import io.github.depthmend.Pose;
import io.github.depthmend.io.Calibration;
import io.github.depthmend.io.DepthFileException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** What a reader has found in a recording. */
final class Contents {
  private static final int MOST_DAMAGE = 20;

  /** How a recording's cameras sit, and where they were. */
  interface Setup {
    /** Empty if the recording has none. */
    Optional<Calibration> calibration(Track depth, Track guide, long guideTime) throws IOException;

    default Optional<Pose> pose(long guideTime) throws IOException {
      return Optional.empty();
    }
  }

  final Location location;
  final DoubleConsumer progress;
  final Chunks chunks = new Chunks();
  final List<TrackBuilder> tracks = new ArrayList<>();
  final List<String> notes = new ArrayList<>();
  final List<String> damage = new ArrayList<>();
  Setup setup = (depth, guide, time) -> Optional.empty();

  /** The guide's time for each depth map's, if the recording pairs them itself. */
  @Nullable Map<Long, Long> pairs;

  @Nullable Video video;

  Contents(Location location, DoubleConsumer progress) {
    this.location = location;
    this.progress = progress;
  }

  TrackBuilder add(String name, Track.Kind kind, String format, Picture.Codec codec) {
    tracks.add(new TrackBuilder(name, kind, format, codec));
    return tracks.get(tracks.size() - 1);
  }

  void note(Location file, String predicate) {
    notes.add(file.refusal(predicate).getMessage());
  }

  void noteDamage(Location file, long from, long to, Malformed cause) {
    noteDamage(
        file.refusal(
            "is damaged between bytes %s and %s, as %s: frames there may be lost"
                .formatted(from, to, cause.getMessage())));
  }

  void noteDamage(DepthFileException cause) {
    if (damage.size() < MOST_DAMAGE) {
      damage.add(cause.getMessage());
    }
  }
}
