package io.github.depthmend.recordings;

import io.github.depthmend.recordings.RawPicture.Layout;
import io.github.depthmend.recordings.RosMessages.ImageStart;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;

/** Sorts the messages of bags and MCAP files into tracks, and the rest into {@link RosCameras}. */
final class Topics {
  /** Enough for an image's header and the first bytes of its data. */
  private static final int IMAGE_START = 1024;

  /** {@code type} is without its package. */
  record Topic(String name, String type, boolean cdr) {}

  private final Contents contents;
  private final RosCameras cameras;
  private final Map<String, TrackBuilder> tracks = new HashMap<>();

  Topics(Contents contents) {
    this.contents = contents;
    this.cameras = new RosCameras(contents.location);
    contents.setup = cameras;
  }

  Topic topic(String name, String type, boolean cdr) {
    return new Topic(
        name,
        type.replaceFirst("^(sensor_msgs|tf2_msgs|tf|geometry_msgs|std_msgs)/(msg/)?", ""),
        cdr);
  }

  /** A message that makes no sense costs only itself. */
  void read(Topic topic, long logged, Bytes bytes, long at, int length) throws IOException {
    try {
      if (topic.type.equals("Image") || topic.type.equals("CompressedImage")) {
        RosMessages start =
            new RosMessages(bytes.read(at, Math.min(length, IMAGE_START)), topic.cdr);
        ImageStart image = start.imageStart(topic.type.equals("CompressedImage"));
        trackOf(topic, image, start.rest())
            .add(image.header().time(), logged, bytes.later(at, length));
      } else if (cameras.wants(topic)) {
        cameras.read(topic, new RosMessages(bytes.read(at, length), topic.cdr));
      }
    } catch (Malformed e) {
      contents.noteDamage(
          contents.location.refusal(
              "has a damaged message on %.200s, as %s: it is left out"
                  .formatted(topic.name, e.getMessage())));
    }
  }

  private TrackBuilder trackOf(Topic topic, ImageStart image, Cursor data) throws Malformed {
    TrackBuilder track = tracks.get(topic.name);
    if (track == null) {

      long length = data.unsigned32();
      boolean compressed = topic.type.equals("CompressedImage");
      Track.Kind kind = kindOf(topic.name, image, data.take(Math.min(length, data.remaining())));
      track =
          contents.add(
              topic.name,
              kind,
              image.format(),
              (name, bytes) -> new RosMessages(bytes, topic.cdr).picture(name, compressed));
      tracks.put(topic.name, track);
      cameras.place(topic.name, image.header().frame());
    }
    return track;
  }

  /** Infrared images have the encodings of depth, so only their names tell them apart. */
  private static Track.Kind kindOf(String topic, ImageStart image, ByteBuffer data) {
    Layout layout = image.layout();
    String format = image.format().toLowerCase(Locale.ROOT);
    if (image.isStored()
        ? !format.matches("(?s)|.*(jpe?g|png|tiff?|compresseddepth).*")
        : layout == null) {
      return Track.Kind.OTHER;
    }
    boolean deep =
        image.isStored()
            ? format.contains("compresseddepth") || StoredPicture.isDeepPng(data)
            : layout == Layout.GREY16 || layout == Layout.FLOAT;
    List<String> words = List.of(topic.toLowerCase(Locale.ROOT).split("[^a-z]+", -1));
    if (words.stream()
        .anyMatch(word -> word.matches("ir|infra|infrared|amplitude|confidence|intensity"))) {
      return Track.Kind.GREY;
    } else if (deep) {
      return Track.Kind.DEPTH;
    }
    return layout == Layout.GREY || format.startsWith("mono") ? Track.Kind.GREY : Track.Kind.COLOR;
  }

  /** By ROS's convention, whole numbers are millimetres and floats are metres. */
  void finish() {
    for (TrackBuilder track : tracks.values()) {
      if (track.kind == Track.Kind.DEPTH) {
        track.unit =
            OptionalDouble.of(
                track.format.matches("(?is)32f.*") ? 1 : cameras.unitOf(track.name).orElse(0.001));
      }
    }
  }
}
