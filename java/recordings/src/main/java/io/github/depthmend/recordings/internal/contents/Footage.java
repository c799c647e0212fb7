package io.github.depthmend.recordings.internal.contents;

import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.recordings.internal.bytes.Location;
import io.github.depthmend.recordings.internal.bytes.Malformed;
import io.github.depthmend.recordings.internal.bytes.Payload;
import io.github.depthmend.recordings.internal.pictures.PacketVideo;
import io.github.depthmend.recordings.internal.pictures.Picture;
import io.github.depthmend.recordings.internal.pictures.VideoCodec;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** The images or scans of one track. It does not change once it is finished. */
public final class Footage {
  /** So many images may be damaged before the track's size is given up. */
  private static final int ATTEMPTS = 8;

  public final String name;
  public final Kind kind;
  public final String format;
  public final Picture.Codec codec;
  public final List<Shot> shots = new ArrayList<>();

  /** If its shots differ in their units, the coarsest. */
  public OptionalDouble unit = OptionalDouble.empty();

  /** The nanoseconds by which it is taken after the others on purpose. */
  public long delay;

  /** Whether it is taken only if it is named. */
  public boolean spare;

  /** Whether its size may change without its shots saying so. */
  public boolean resizes;

  /** Of the first image; 0 if that cannot be read. */
  public int width;

  public int height;
  public boolean jpeg;

  /** What this machine lacks to decode it. That matters only if it is chosen. */
  public @Nullable DepthFileException obstacle;

  private @Nullable PacketVideo<Shot> video;

  Footage(String name, Kind kind, String format, Picture.Codec codec) {
    this.name = name;
    this.kind = kind;
    this.format = format;
    this.codec = codec;
  }

  public void add(long place, long time, Payload payload) {
    shots.add(new Shot(place, time, time, Shot.Form.UNKNOWN, payload, null));
  }

  public void add(long place, long time, Location file) {
    shots.add(new Shot(place, time, time, Shot.Form.UNKNOWN, file::readAll, file.name()));
  }

  /** Makes it a track whose shots are the frames of these packets. */
  public PacketVideo<Shot> asVideo(Contents contents, VideoCodec videoCodec) {
    if (video == null) {
      video = contents.resources.hold(new PacketVideo<>(contents.location, videoCodec));
    }
    return video;
  }

  void finish(Contents contents) throws IOException {
    if (video != null) {
      takeFrames(video, contents);
    }
    shots.sort(Comparator.comparingLong(Shot::place));
    shots.replaceAll(shot -> shot.laterBy(contents.origin));
    for (int i = 0;
        kind != Kind.OTHER
            && kind != Kind.POINTS
            && width == 0
            && obstacle == null
            && i < Math.min(ATTEMPTS, shots.size());
        i++) {
      try {
        Picture first = codec.open(name, shots.get(i).payload().read());
        width = first.width();
        height = first.height();
        jpeg = first.isJpeg();
      } catch (Malformed damaged) {
        // The frame's own turn will name the cause.
      } catch (DepthFileException e) {
        obstacle = e.isBadInput() ? null : e;
      }
    }
  }

  private void takeFrames(PacketVideo<Shot> packets, Contents contents) {
    List<Shot> frames = packets.finish(Shot::time);
    long[] places = frames.stream().mapToLong(Shot::place).sorted().toArray();
    for (int i = 0; i < places.length; i++) {
      shots.add(frames.get(i).with(places[i], packets.frame(i)));
    }
    resizes = packets.changesMode();
    if (packets.early() > 0) {
      contents.note(
          contents.location,
          "has %s frames on %s before its first key frame, which cannot be decoded and are left out"
              .formatted(packets.early(), name));
    }
  }

  @Override
  public String toString() {
    return "%s (%s, %s)".formatted(name, kind.name().toLowerCase(Locale.ROOT), format);
  }
}
