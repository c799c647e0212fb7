package io.github.depthmend.recordings.internal.contents;

import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.recordings.internal.bytes.Chunks;
import io.github.depthmend.recordings.internal.bytes.Location;
import io.github.depthmend.recordings.internal.bytes.Malformed;
import io.github.depthmend.recordings.internal.bytes.Resources;
import io.github.depthmend.recordings.internal.pictures.Picture;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleConsumer;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/** What a reader has found in a recording. */
public final class Contents implements Closeable {
  private static final int MOST_DAMAGE = 20;

  /** A stream that holds no frames. {@code use} says what it serves for, or why it does not. */
  public record Other(String name, String type, long count, String use) {}

  public final Location location;
  public final DoubleConsumer progress;
  public final Chunks chunks = new Chunks();
  public final Resources resources = new Resources();
  public final List<Footage> tracks = new ArrayList<>();
  public final List<Other> others = new ArrayList<>();
  public final List<String> notes = new ArrayList<>();
  public final List<String> damage = new ArrayList<>();
  public Setup setup = Setup.UNKNOWN;

  /** The guide's place for each depth map's, if the recording pairs them itself. */
  public @Nullable LongUnaryOperator partner;

  /** The seconds that a pair's times differ by at most, if the recorder fixes that. */
  public OptionalDouble tolerance = OptionalDouble.empty();

  /** The nanoseconds on the camera's clock from which its times count. */
  public long origin;

  /** Whether it ends before its recorder meant it to. */
  public boolean cut;

  /** Whether a stream of pictures is announced, but holds none. */
  public boolean missesPictures;

  public Contents(Location location, DoubleConsumer progress) {
    this.location = location;
    this.progress = progress;
  }

  public Footage add(String name, Kind kind, String format, Picture.Codec codec) {
    tracks.add(new Footage(name, kind, format, codec));
    return tracks.get(tracks.size() - 1);
  }

  /** Leaves the tracks that hold anything. */
  public void finish() throws IOException {
    for (Footage track : tracks) {
      track.finish(this);
      if (track.shots.isEmpty()) {
        missesPictures |= track.kind == Kind.COLOR || track.kind == Kind.GREY;
      } else if (track.kind == Kind.OTHER) {
        others.add(
            new Other(
                track.name,
                track.format,
                track.shots.size(),
                "not read: this encoding is not supported"));
      }
    }
    tracks.removeIf(track -> track.shots.isEmpty());
    others.sort(Comparator.comparing(Other::name));
  }

  public void note(Location file, String predicate) {
    notes.add(file.refusal(predicate).getMessage());
  }

  public void noteCut(Location file) {
    cut = true;
    note(file, "is cut off: the whole frames before its end are used");
  }

  public void noteNoIndex(Location file) {
    cut = true;
    note(file, "has no index, as if its recorder was killed: every whole frame is used");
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

  @Override
  public void close() throws IOException {
    resources.close();
  }
}
