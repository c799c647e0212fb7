package io.github.depthmend.recordings.internal.recorders;

import io.github.depthmend.Pose;
import io.github.depthmend.recordings.internal.bytes.Malformed;
import io.github.depthmend.recordings.internal.contents.Poses;
import io.github.depthmend.recordings.internal.contents.View;
import io.github.depthmend.recordings.internal.messages.CameraInfo;
import io.github.depthmend.recordings.internal.messages.RosMessages;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What librealsense's own recorder writes beside the images: as ROS 1's messages, or since it
 * writes SQLite, as text.
 */
final class RealSenseTopics {
  /** A stream's namespace, its sensor's, and its device's. */
  private static final Pattern STREAM =
      Pattern.compile("((/device_\\d+)/sensor_\\d+)/(?!option/)[^/]+");

  private static final Pattern DEPTH_UNIT =
      Pattern.compile("(/device_\\d+/sensor_\\d+)/option/Depth[ _]Units/value");

  private record Placed(String reference, Pose toReference) {}

  private final CameraTopics cameras;
  private final Map<String, Placed> fromReference = new HashMap<>();

  /**
   * By the time at which they were logged: each sensor's setting, and each stream's frames' own.
   */
  private final Map<String, NavigableMap<Long, Double>> units = new HashMap<>();

  RealSenseTopics(CameraTopics cameras) {
    this.cameras = cameras;
  }

  /** The name that stands for a stream's axes, as its messages name none. */
  static Optional<String> axesOf(String topic) {
    return Optional.of(STREAM.matcher(topic)).filter(Matcher::lookingAt).map(Matcher::group);
  }

  static boolean wants(String topic, String type) {
    return switch (type) {
      case "Transform" -> axesOf(topic).isPresent();
      case "Float32" -> DEPTH_UNIT.matcher(topic).matches();
      case "String" ->
          DEPTH_UNIT.matcher(topic).matches()
              || (axesOf(topic).isPresent()
                  && topic.matches("(?s).*/(camera_info|tf/[^/]+|Depth_\\d+/image/metadata)"));
      default -> false;
    };
  }

  void read(String topic, String type, long place, long logged, RosMessages message)
      throws Malformed {
    try {
      switch (type) {
        case "Transform" ->
            Poses.poseOf(message.transform()).ifPresent(pose -> addExtrinsics(topic, pose));
        case "Float32" ->
            addUnit(topic.replaceFirst("/option/.*", ""), logged, metres(message.rest().float32()));
        default -> readText(topic, place, logged, message.rest().text());
      }
    } catch (IllegalArgumentException e) {
      throw new Malformed("its text lacks a valid number");
    }
  }

  /**
   * By way of its shortest digits, so that a float's 0.001 is a thousandth. It is 0 if it is no
   * unit.
   */
  static double metres(float unit) {
    return unit >= 1e-9 && unit <= 1e9 ? Double.parseDouble(Float.toString(unit)) : 0;
  }

  private void readText(String topic, long place, long logged, String text) {
    Map<String, String> fields = new HashMap<>();
    for (String field : text.split(";", -1)) {
      String[] parts = field.split("=", 2);
      fields.put(parts[0].strip(), parts[parts.length - 1].strip());
    }
    if (topic.endsWith("/value")) {
      addUnit(
          topic.replaceFirst("/option/.*", ""),
          logged,
          metres(Float.parseFloat(text.replace(',', '.'))));
    } else if (topic.endsWith("/metadata")) {
      addUnit(
          axesOf(topic).orElseThrow(),
          logged,
          metres(Float.parseFloat(fields.getOrDefault("depth_units", "0").replace(',', '.'))));
    } else if (topic.endsWith("/camera_info")) {
      double[] k =
          Stream.of("fx", "fy", "ppx", "ppy")
              .mapToDouble(key -> numbers(fields, key, 1)[0])
              .toArray();
      cameras.add(
          topic,
          place,
          0,
          CameraInfo.of(
              (int) numbers(fields, "width", 1)[0],
              (int) numbers(fields, "height", 1)[0],
              k,
              fields.getOrDefault("model", ""),
              numbers(fields, "coeffs", 5)));
    } else {
      addExtrinsics(
          topic, ofColumns(numbers(fields, "rotation", 9), numbers(fields, "translation", 3)));
    }
  }

  /**
   * The recorder follows its locale, which may put a comma into each number as well as between
   * them.
   */
  private static double[] numbers(Map<String, String> fields, String key, int count) {
    String text = fields.getOrDefault(key, "");
    String[] parts = text.split(",", -1);
    if (parts.length == 2 * count && !text.contains(".")) {
      return IntStream.range(0, count)
          .mapToDouble(i -> Double.parseDouble(parts[2 * i] + "." + parts[2 * i + 1]))
          .toArray();
    } else if (parts.length != count) {
      throw new IllegalArgumentException(key);
    }
    return Arrays.stream(parts).mapToDouble(Double::parseDouble).toArray();
  }

  /** librealsense stores a rotation column by column. */
  static Pose ofColumns(double[] rotation, double[] translation) {
    return Pose.of(Pose.of(rotation, new double[3]).inverse().rotation(), translation);
  }

  /** It is the way from a reference, which the topic numbers, to the stream. */
  private void addExtrinsics(String topic, Pose pose) {
    String stream = axesOf(topic).orElseThrow();
    fromReference.putIfAbsent(
        stream,
        new Placed(
            stream.replaceFirst("/sensor_.*", "") + topic.substring(stream.length()),
            pose.inverse()));
  }

  /** From one stream's axes to another's. */
  Optional<Pose> between(String from, String to) {
    Placed first = fromReference.get(from);
    Placed second = fromReference.get(to);
    return first == null || second == null || !first.reference.equals(second.reference)
        ? Optional.empty()
        : Optional.of(first.toReference.then(second.toReference.inverse()));
  }

  private void addUnit(String owner, long logged, double metres) {
    NavigableMap<Long, Double> known = units.computeIfAbsent(owner, key -> new TreeMap<>());
    if (metres > 0 && (known.isEmpty() || known.lastEntry().getValue() != metres)) {
      known.put(logged, metres);
    }
  }

  OptionalDouble unitOf(View depth) {
    Matcher stream = STREAM.matcher(depth.track().name);
    return (stream.lookingAt()
            ? Stream.of(stream.group(), stream.group(1))
            : Stream.<String>empty())
        .map(owner -> units.getOrDefault(owner, Collections.emptyNavigableMap()))
        .filter(known -> !known.isEmpty())
        .mapToDouble(
            known ->
                Objects.requireNonNullElse(
                        known.floorEntry(depth.shot().logged()), known.firstEntry())
                    .getValue())
        .findFirst();
  }
}
