package io.github.depthmend.recordings.internal.contents;

import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.recordings.internal.bytes.Location;
import io.github.depthmend.recordings.internal.bytes.Malformed;
import io.github.depthmend.recordings.internal.bytes.Payload;
import io.github.depthmend.recordings.internal.pictures.Picture;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;

/** A stream of images, in the order in which they are stored. */
public final class TrackBuilder {
  /** So many images may be damaged before the track's size is given up. */
  private static final int ATTEMPTS = 8;

  public final String name;
  public final Kind kind;
  public final String format;
  public final Picture.Codec codec;
  public final List<Shot> shots = new ArrayList<>();
  public OptionalDouble unit = OptionalDouble.empty();

  /** Of the first image, once the track is finished; 0 if that cannot be read. */
  public int width;

  public int height;
  public boolean jpeg;

  public TrackBuilder(String name, Kind kind, String format, Picture.Codec codec) {
    this.name = name;
    this.kind = kind;
    this.format = format;
    this.codec = codec;
  }

  public void add(long time, long logged, Payload payload) {
    shots.add(new Shot(time, logged, payload, null));
  }

  public void add(long time, Location file) {
    shots.add(new Shot(time, time, file::readAll, file.name()));
  }

  public void finish() throws IOException {
    shots.sort(Comparator.comparingLong(Shot::time));
    for (int i = 0; kind != Kind.OTHER && i < Math.min(ATTEMPTS, shots.size()); i++) {
      try {
        Picture first = codec.open(name, shots.get(i).payload().read());
        width = first.width();
        height = first.height();
        jpeg = first.isJpeg();
        return;
      } catch (Malformed damaged) {
        // The frame's own turn will name the cause.
      } catch (DepthFileException e) {
        if (!e.isBadInput()) {
          throw e;
        }
      }
    }
  }
}
