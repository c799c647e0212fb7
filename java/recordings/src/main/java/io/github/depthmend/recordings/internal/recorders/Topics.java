package io.github.depthmend.recordings.internal.recorders;

import io.github.depthmend.recordings.internal.bytes.Bytes;
import io.github.depthmend.recordings.internal.bytes.Cursor;
import io.github.depthmend.recordings.internal.bytes.Malformed;
import io.github.depthmend.recordings.internal.bytes.Payload;
import io.github.depthmend.recordings.internal.containers.Channel;
import io.github.depthmend.recordings.internal.containers.MessageSink;
import io.github.depthmend.recordings.internal.contents.Contents;
import io.github.depthmend.recordings.internal.contents.Footage;
import io.github.depthmend.recordings.internal.contents.Kind;
import io.github.depthmend.recordings.internal.contents.Shot;
import io.github.depthmend.recordings.internal.contents.View;
import io.github.depthmend.recordings.internal.messages.CameraInfo;
import io.github.depthmend.recordings.internal.messages.PointCloud;
import io.github.depthmend.recordings.internal.messages.RosMessages;
import io.github.depthmend.recordings.internal.messages.RosMessages.ImageStart;
import io.github.depthmend.recordings.internal.messages.TopicNames;
import io.github.depthmend.recordings.internal.messages.VideoPacket;
import io.github.depthmend.recordings.internal.pictures.Picture;
import io.github.depthmend.recordings.internal.pictures.RawPicture;
import io.github.depthmend.recordings.internal.pictures.StoredPicture;
import io.github.depthmend.recordings.internal.pictures.VideoCodec;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Sorts a bag's messages into tracks, and the rest into a {@link RosSetup}. */
final class Topics implements MessageSink {
  /** Enough for an image's header and the first bytes of its data. */
  private static final int IMAGE_START = 2048;

  private static final String OWN_PACKAGES =
      "^(sensor_msgs|tf2_msgs|tf|geometry_msgs|std_msgs|realsense2_camera(_msgs)?|foxglove_msgs|ffmpeg_image_transport_msgs)/(msg/)?";

  private enum Use {
    IMAGES,
    VIDEO,
    SCANS,
    CAMERA,
    TRANSFORMS,
    EXTRINSICS,
    REALSENSE,
    NONE
  }

  /** One topic, over all the parts of a bag. */
  private static final class Topic {
    final String name;
    final Channel channel;

    /** Without its package, if that is one of those that are read. */
    final String type;

    final boolean cdr;
    final Use use;
    @Nullable Footage track;
    long count;
    long lost;
    String firstLoss = "";

    Topic(Channel channel) {
      this.name = channel.topic();
      this.channel = channel;
      this.cdr = channel.encoding().equals("cdr");
      this.type =
          cdr || channel.encoding().equals("ros1")
              ? channel.type().replaceFirst(OWN_PACKAGES, "")
              : "";
      this.use =
          switch (type) {
            case "Image", "CompressedImage" -> Use.IMAGES;
            case "CompressedVideo", "FFMPEGPacket" -> Use.VIDEO;
            case "PointCloud2" -> Use.SCANS;
            case "CameraInfo" -> Use.CAMERA;
            case "TFMessage", "tfMessage" -> Use.TRANSFORMS;
            case "Extrinsics" -> Use.EXTRINSICS;
            default -> RealSenseTopics.wants(name, type) ? Use.REALSENSE : Use.NONE;
          };
    }
  }

  private final Contents contents;
  private final RosSetup setup;
  private final Map<List<String>, Topic> topics = new LinkedHashMap<>();

  /** Most shots of a track share one. */
  private final Map<Shot.Form, Shot.Form> forms = new HashMap<>();

  private long place;

  Topics(Contents contents) {
    this.contents = contents;
    this.setup = new RosSetup(contents);
  }

  private Topic topicOf(Channel channel) {
    return topics.computeIfAbsent(
        List.of(channel.topic(), channel.type(), channel.encoding()), key -> new Topic(channel));
  }

  @Override
  public void declare(Channel channel) {
    topicOf(channel);
  }

  @Override
  public boolean reads(Channel channel) {
    return topicOf(channel).use != Use.NONE;
  }

  @Override
  public void lose(Channel channel, Malformed cause) {
    Topic topic = topicOf(channel);
    topic.firstLoss = topic.lost++ == 0 ? String.valueOf(cause.getMessage()) : topic.firstLoss;
  }

  /** A message that makes no sense costs only itself. */
  @Override
  public void accept(Channel channel, long logged, long published, Bytes bytes, long at, int length)
      throws IOException {
    Topic topic = topicOf(channel);
    place++;
    try {
      if (topic.use == Use.IMAGES) {
        readImage(topic, logged, bytes, at, length);
      } else if (topic.use == Use.VIDEO) {
        readPacket(topic, logged, bytes, at, length);
      } else if (topic.use == Use.SCANS) {
        RosMessages.Header header =
            new RosMessages(bytes.read(at, Math.min(length, IMAGE_START)), topic.cdr).header();
        trackOf(
                topic,
                Kind.POINTS,
                topic.type,
                (name, scan) -> new PointCloud(new RosMessages(scan, topic.cdr)))
            .shots
            .add(shot(topic, header, logged, new int[2], 1, bytes.later(at, length)));
      } else if (topic.use != Use.NONE) {
        readSetup(topic, logged, new RosMessages(bytes.read(at, length), topic.cdr));
      }
      topic.count++;
    } catch (Malformed e) {
      lose(channel, e);
    }
  }

  private void readSetup(Topic topic, long logged, RosMessages message) throws Malformed {
    Cursor in = message.rest();
    if (topic.use == Use.CAMERA) {
      RosMessages.Header header = message.header();
      setup.cameras.add(
          topic.name,
          place,
          header.time(),
          CameraInfo.read(RealSenseTopics.axesOf(topic.name).orElse(header.frame()), in));
    } else if (topic.use == Use.TRANSFORMS) {
      for (long count = in.unsigned32(); count > 0; count--) {
        RosMessages.Header header = message.header();
        setup.transforms.add(
            header.frame(),
            message.frame(),
            topic.name.endsWith("static"),
            place,
            header.time(),
            message.transform());
      }
    } else if (topic.use == Use.EXTRINSICS) {
      // Later versions of the driver leave the header out.
      if (in.remaining() >= 13 * Double.BYTES) {
        message.header();
      }
      try {
        setup.extrinsics.putIfAbsent(
            topic.name, RealSenseTopics.ofColumns(in.doubles(9), in.doubles(3)));
      } catch (IllegalArgumentException e) {
        throw Malformed.of(e);
      }
    } else {
      setup.realSense.read(topic.name, topic.type, place, logged, message);
    }
  }

  private void readImage(Topic topic, long logged, Bytes bytes, long at, int length)
      throws IOException {
    boolean compressed = topic.type.equals("CompressedImage");
    RosMessages message = new RosMessages(bytes.read(at, Math.min(length, IMAGE_START)), topic.cdr);
    ImageStart image = message.imageStart(compressed);
    if (compressed && VideoCodec.named(image.format()).isPresent()) {
      readPacket(topic, logged, bytes, at, length);
      return;
    }
    Cursor in = message.rest();
    long dataLength = in.unsigned32();
    long dataEnd = in.position() + dataLength;
    ByteBuffer data = in.take(Math.min(dataLength, in.remaining()));
    double unit = image.format().matches("(?is)(32|64)f.*") ? 1 : 0;
    // librealsense puts each frame's unit after its pixels.
    if (!topic.cdr
        && length - dataEnd == Float.BYTES
        && RealSenseTopics.axesOf(topic.name).isPresent()) {
      unit = RealSenseTopics.metres(bytes.cursor(at + dataEnd, Float.BYTES).float32());
    }
    Footage track =
        topic.track != null
            ? topic.track
            : trackOf(
                topic,
                kindOf(topic.name, image, data),
                image.format(),
                (name, whole) -> new RosMessages(whole, topic.cdr).picture(name, compressed));
    track.shots.add(
        shot(topic, image.header(), logged, image.size(data), unit, bytes.later(at, length)));
  }

  private void readPacket(Topic topic, long logged, Bytes bytes, long at, int length)
      throws IOException {
    VideoPacket packet =
        VideoPacket.read(topic.type, new RosMessages(bytes.read(at, length), topic.cdr));
    Payload message = bytes.later(at, length);
    Payload data =
        () -> VideoPacket.read(topic.type, new RosMessages(message.read(), topic.cdr)).data();
    Optional<VideoCodec> codec = VideoCodec.named(packet.format());
    Footage track =
        trackOf(
            topic,
            codec.isEmpty()
                ? Kind.OTHER
                : TopicNames.saysNoDepth(topic.name) ? Kind.GREY : Kind.COLOR,
            packet.format(),
            StoredPicture::new);
    Shot shot = shot(topic, packet.header(), logged, new int[2], 0, data);
    if (codec.isPresent()) {
      track.asVideo(contents, codec.get()).add(shot, packet.data(), data);
    } else {
      track.shots.add(shot);
    }
  }

  private Shot shot(
      Topic topic,
      RosMessages.Header header,
      long logged,
      int[] size,
      double unit,
      Payload payload) {
    Shot.Form form =
        new Shot.Form(
            size[0], size[1], RealSenseTopics.axesOf(topic.name).orElse(header.frame()), unit);
    return new Shot(
        place, header.time(), logged, forms.computeIfAbsent(form, same -> same), payload, null);
  }

  private Footage trackOf(Topic topic, Kind kind, String format, Picture.Codec codec) {
    if (topic.track == null) {
      topic.track = contents.add(topic.name, kind, format, codec);
      topic.track.spare = TopicNames.isByProduct(topic.name);
    }
    return topic.track;
  }

  private static Kind kindOf(String topic, ImageStart image, ByteBuffer data) {
    RawPicture.Layout layout = image.layout();
    String format = image.format().toLowerCase(Locale.ROOT);
    if (image.isStored()
        ? !format.matches("(?s)|.*(jpe?g|png|tiff?|compresseddepth).*")
        : layout == null) {
      return Kind.OTHER;
    } else if (image.bayerPattern().isPresent()) {
      return Kind.COLOR;
    }
    boolean deep =
        image.isStored()
            ? format.contains("compresseddepth") || StoredPicture.isDeepPng(data)
            : layout != null && layout.isDeep();
    if (TopicNames.saysNoDepth(topic)) {
      return Kind.GREY;
    } else if (deep) {
      return Kind.DEPTH;
    }
    return layout == RawPicture.Layout.GREY || format.startsWith("mono") ? Kind.GREY : Kind.COLOR;
  }

  void finish() {
    contents.setup = setup;
    for (Topic topic : topics.values()) {
      Footage track = topic.track;
      if (track == null) {
        contents.others.add(
            new Contents.Other(
                topic.name, topic.channel.type(), topic.count + topic.lost, useOf(topic)));
        contents.missesPictures |=
            (topic.use == Use.IMAGES || topic.use == Use.VIDEO)
                && !TopicNames.saysDepth(topic.name);
      } else if (track.kind == Kind.DEPTH || track.kind == Kind.POINTS) {
        track.unit =
            track.shots.stream()
                .flatMapToDouble(shot -> setup.unit(new View(track, shot)).stream())
                .max();
      }
      if (topic.lost > 0) {
        contents.noteDamage(
            contents.location.refusal(
                (topic.lost == 1
                        ? "has a damaged message on %2$.200s, as %3$s: it is left out"
                        : "has %s damaged messages on %.200s, the first as %s: they are left out")
                    .formatted(topic.lost, topic.name, topic.firstLoss)));
      }
    }
    if (setup.transforms.isFull()) {
      contents.note(
          contents.location,
          "has more transforms than fit into memory, so its later frames have no pose: raise -Xmx");
    }
  }

  private static String useOf(Topic topic) {
    if (topic.count == 0) {
      return topic.lost == 0 ? "not read: it is empty" : "not read: it is damaged";
    }
    return switch (topic.use) {
      case CAMERA -> "a camera";
      case TRANSFORMS -> topic.name.endsWith("static") ? "the rig" : "the rig and the poses";
      case EXTRINSICS -> "the rig, where tf lacks it";
      case REALSENSE -> "the calibration or the unit";
      default ->
          topic.type.isEmpty()
              ? "not read: it is in %.40s, and not in ROS's own encodings"
                  .formatted(topic.channel.encoding())
              : topic.type.matches(
                      "(?s).*(Odometry|PoseStamped|PoseWithCovarianceStamped|TransformStamped)")
                  ? "not read: poses are taken from tf"
                  : "not read: it is no image, scan or calibration of a known type";
    };
  }
}
