package io.github.depthmend.recordings.internal.contents;

import io.github.depthmend.Pose;
import io.github.depthmend.io.Calibration;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.recordings.internal.bytes.Chunks;
import io.github.depthmend.recordings.internal.bytes.Location;
import io.github.depthmend.recordings.internal.bytes.Malformed;
import io.github.depthmend.recordings.internal.pictures.Picture;
import io.github.depthmend.recordings.internal.pictures.Video;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** What a reader has found in a recording. */
public final class Contents {
  private static final int MOST_DAMAGE = 20;

  /** How a recording's cameras sit, and where they were. */
  public interface Setup {
    /** Empty if the recording has none. */
    Optional<Calibration> calibration(TrackBuilder depth, TrackBuilder guide, long guideTime)
        throws IOException;

    /** The name of a track's axes, or none. */
    default String frameId(TrackBuilder track) {
      return "";
    }

    default Optional<Pose> pose(long guideTime) throws IOException {
      return Optional.empty();
    }
  }

  public final Location location;
  public final DoubleConsumer progress;
  public final Chunks chunks = new Chunks();
  public final List<TrackBuilder> tracks = new ArrayList<>();
  public final List<String> notes = new ArrayList<>();
  public final List<String> damage = new ArrayList<>();
  public Setup setup = (depth, guide, time) -> Optional.empty();

  /** The guide's time for each depth map's, if the recording pairs them itself. */
  public @Nullable Map<Long, Long> pairs;

  public @Nullable Video video;

  public Contents(Location location, DoubleConsumer progress) {
    this.location = location;
    this.progress = progress;
  }

  public TrackBuilder add(String name, Kind kind, String format, Picture.Codec codec) {
    tracks.add(new TrackBuilder(name, kind, format, codec));
    return tracks.get(tracks.size() - 1);
  }

  public void note(Location file, String predicate) {
    notes.add(file.refusal(predicate).getMessage());
  }

  public void noteDamage(Location file, long from, long to, Malformed cause) {
    noteDamage(
        file.refusal(
            "is damaged between bytes %s and %s, as %s: frames there may be lost"
                .formatted(from, to, cause.getMessage())));
  }

  public void noteDamage(DepthFileException cause) {
    if (damage.size() < MOST_DAMAGE) {
      damage.add(cause.getMessage());
    }
  }
}
