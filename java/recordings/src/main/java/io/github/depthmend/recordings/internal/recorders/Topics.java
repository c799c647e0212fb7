package io.github.depthmend.recordings.internal.recorders;

import io.github.depthmend.recordings.internal.bytes.Bytes;
import io.github.depthmend.recordings.internal.bytes.Cursor;
import io.github.depthmend.recordings.internal.bytes.Malformed;
import io.github.depthmend.recordings.internal.containers.Channel;
import io.github.depthmend.recordings.internal.containers.MessageSink;
import io.github.depthmend.recordings.internal.contents.Contents;
import io.github.depthmend.recordings.internal.contents.Kind;
import io.github.depthmend.recordings.internal.contents.TrackBuilder;
import io.github.depthmend.recordings.internal.messages.RosMessages;
import io.github.depthmend.recordings.internal.messages.RosMessages.ImageStart;
import io.github.depthmend.recordings.internal.pictures.RawPicture.Layout;
import io.github.depthmend.recordings.internal.pictures.StoredPicture;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;

/** Sorts the messages of bags and MCAP files into tracks, and the rest into {@link RosCameras}. */
final class Topics implements MessageSink {
  /** Enough for an image's header and the first bytes of its data. */
  private static final int IMAGE_START = 1024;

  private final Contents contents;
  private final RosCameras cameras;
  private final Map<String, TrackBuilder> tracks = new HashMap<>();

  Topics(Contents contents) {
    this.contents = contents;
    this.cameras = new RosCameras(contents.location);
    contents.setup = cameras;
  }

  /** Without its package, if that is one of ROS's own. */
  static String typeOf(Channel channel) {
    return channel.encoding().matches("cdr|ros1")
        ? channel
            .type()
            .replaceFirst("^(sensor_msgs|tf2_msgs|tf|geometry_msgs|std_msgs)/(msg/)?", "")
        : "";
  }

  /** A message that makes no sense costs only itself. */
  @Override
  public void accept(Channel topic, long logged, long published, Bytes bytes, long at, int length)
      throws IOException {
    try {
      if (typeOf(topic).equals("Image") || typeOf(topic).equals("CompressedImage")) {
        RosMessages start =
            new RosMessages(
                bytes.read(at, Math.min(length, IMAGE_START)), topic.encoding().equals("cdr"));
        ImageStart image = start.imageStart(typeOf(topic).equals("CompressedImage"));
        trackOf(topic, image, start.rest())
            .add(image.header().time(), logged, bytes.later(at, length));
      } else if (cameras.wants(topic)) {
        cameras.read(
            topic, new RosMessages(bytes.read(at, length), topic.encoding().equals("cdr")));
      }
    } catch (Malformed e) {
      contents.noteDamage(
          contents.location.refusal(
              "has a damaged message on %.200s, as %s: it is left out"
                  .formatted(topic.topic(), e.getMessage())));
    }
  }

  private TrackBuilder trackOf(Channel topic, ImageStart image, Cursor data) throws Malformed {
    TrackBuilder track = tracks.get(topic.topic());
    if (track == null) {

      long length = data.unsigned32();
      boolean compressed = typeOf(topic).equals("CompressedImage");
      Kind kind = kindOf(topic.topic(), image, data.take(Math.min(length, data.remaining())));
      track =
          contents.add(
              topic.topic(),
              kind,
              image.format(),
              (name, bytes) ->
                  new RosMessages(bytes, topic.encoding().equals("cdr")).picture(name, compressed));
      tracks.put(topic.topic(), track);
      cameras.place(topic.topic(), image.header().frame());
    }
    return track;
  }

  /** Infrared images have the encodings of depth, so only their names tell them apart. */
  private static Kind kindOf(String topic, ImageStart image, ByteBuffer data) {
    Layout layout = image.layout();
    String format = image.format().toLowerCase(Locale.ROOT);
    if (image.isStored()
        ? !format.matches("(?s)|.*(jpe?g|png|tiff?|compresseddepth).*")
        : layout == null) {
      return Kind.OTHER;
    }
    boolean deep =
        image.isStored()
            ? format.contains("compresseddepth") || StoredPicture.isDeepPng(data)
            : layout == Layout.GREY16 || layout == Layout.FLOAT;
    List<String> words = List.of(topic.toLowerCase(Locale.ROOT).split("[^a-z]+", -1));
    if (words.stream()
        .anyMatch(word -> word.matches("ir|infra|infrared|amplitude|confidence|intensity"))) {
      return Kind.GREY;
    } else if (deep) {
      return Kind.DEPTH;
    }
    return layout == Layout.GREY || format.startsWith("mono") ? Kind.GREY : Kind.COLOR;
  }

  /** By ROS's convention, whole numbers are millimetres and floats are metres. */
  void finish() {
    for (TrackBuilder track : tracks.values()) {
      if (track.kind == Kind.DEPTH) {
        track.unit =
            OptionalDouble.of(
                track.format.matches("(?is)32f.*") ? 1 : cameras.unitOf(track.name).orElse(0.001));
      }
    }
  }
}
