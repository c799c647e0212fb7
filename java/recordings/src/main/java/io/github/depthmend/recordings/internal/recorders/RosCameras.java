package io.github.depthmend.recordings.internal.recorders;

import io.github.depthmend.Camera;
import io.github.depthmend.Pose;
import io.github.depthmend.Rig;
import io.github.depthmend.io.Calibration;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.recordings.internal.bytes.Location;
import io.github.depthmend.recordings.internal.bytes.Malformed;
import io.github.depthmend.recordings.internal.containers.Channel;
import io.github.depthmend.recordings.internal.contents.Contents;
import io.github.depthmend.recordings.internal.contents.TrackBuilder;
import io.github.depthmend.recordings.internal.messages.CameraInfo;
import io.github.depthmend.recordings.internal.messages.RosMessages;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The cameras of ROS's topics, and the static transforms between them. */
final class RosCameras implements Contents.Setup {
  /** librealsense's topics of a stream, and of its sensor's depth unit. */
  private static final Pattern REALSENSE = Pattern.compile("((/device_\\d+)/sensor_\\d+)/[^/]+");

  private static final Pattern DEPTH_UNIT =
      Pattern.compile("(/device_\\d+/sensor_\\d+)/option/Depth[ _]Units/value");
  private static final int MOST_FRAMES = 10_000;

  /** {@code pose} takes a point to the parent's axes. */
  private record Link(String parent, Pose pose, boolean fixed) {}

  private final Location location;
  private final Map<String, CameraInfo> infos = new TreeMap<>();
  private final Map<String, String> frames = new HashMap<>();
  private final Map<String, Link> links = new HashMap<>();
  private final Map<String, Double> units = new HashMap<>();

  RosCameras(Location location) {
    this.location = location;
  }

  boolean wants(Channel topic) {
    return switch (Topics.typeOf(topic)) {
      case "CameraInfo" -> !infos.containsKey(topic.topic());
      case "TFMessage", "tfMessage" -> true;
      case "Transform" -> REALSENSE.matcher(topic.topic()).lookingAt();
      case "Float32" -> DEPTH_UNIT.matcher(topic.topic()).matches();
      default -> false;
    };
  }

  void read(Channel topic, RosMessages message) throws Malformed {
    switch (Topics.typeOf(topic)) {
      case "CameraInfo" ->
          Optional.of(CameraInfo.read(message))
              .filter(CameraInfo::isCalibrated)
              .ifPresent(info -> infos.put(topic.topic(), info));
      case "Float32" -> {
        // By way of its shortest digits, so that a float's 0.001 is a thousandth.
        double metres = Double.parseDouble(Float.toString(message.rest().float32()));
        if (metres >= 1e-9 && metres <= 1e9) {
          units.putIfAbsent(topic.topic().replaceFirst("/option/.*", ""), metres);
        }
      }
      case "Transform" -> readExtrinsics(topic.topic(), message);
      default -> readTransforms(topic.topic().endsWith("static"), message);
    }
  }

  /** librealsense stores the way from a reference, which the topic numbers, to each stream. */
  private void readExtrinsics(String topic, RosMessages message) throws Malformed {
    Matcher stream = REALSENSE.matcher(topic);
    Optional<Pose> pose = message.transform();
    if (stream.lookingAt() && pose.isPresent()) {
      String reference = stream.group(2) + topic.substring(stream.end());
      links.putIfAbsent(stream.group(), new Link(reference, pose.get().inverse(), true));
    }
  }

  /** Older drivers repeat their fixed transforms on /tf, so the first one there counts too. */
  private void readTransforms(boolean fixed, RosMessages message) throws Malformed {
    for (long count = message.rest().unsigned32();
        count > 0 && links.size() < MOST_FRAMES;
        count--) {
      String parent = message.header().frame();
      String child = message.frame();
      message
          .transform()
          .ifPresent(
              pose ->
                  links.merge(
                      child,
                      new Link(parent, pose, fixed),
                      (first, next) -> next.fixed && !first.fixed ? next : first));
    }
  }

  /** Notes the axes of a topic's images. */
  void place(String topic, String frame) {
    Matcher stream = REALSENSE.matcher(topic);
    frames.put(topic, stream.lookingAt() ? stream.group() : frame);
  }

  OptionalDouble unitOf(String topic) {
    Matcher stream = REALSENSE.matcher(topic);
    Double metres = stream.lookingAt() ? units.get(stream.group(1)) : null;
    return metres == null ? OptionalDouble.empty() : OptionalDouble.of(metres);
  }

  @Override
  public Optional<Calibration> calibration(TrackBuilder depth, TrackBuilder guide, long time)
      throws DepthFileException {
    String from = frames.getOrDefault(depth.name, "");
    String to = frames.getOrDefault(guide.name, "");
    Optional<Camera> source = cameraOf(depth.name, from);
    Optional<Camera> target = cameraOf(guide.name, to);
    if (from.equals(to) || from.isEmpty() || to.isEmpty()) {
      return target
          .or(() -> source)
          .map(
              camera ->
                  Calibration.of(location.name(), sameViewpoint(source.orElse(camera), camera)));
    } else if (source.isEmpty() && target.isEmpty() && links.isEmpty()) {
      return Optional.empty();
    }
    Camera depthCamera = source.orElseThrow(() -> lacks("a CameraInfo for " + depth.name));
    Camera guideCamera = target.orElseThrow(() -> lacks("a CameraInfo for " + guide.name));
    Pose pose =
        between(from, to).orElseThrow(() -> lacks("a transform from " + from + " to " + to));
    return Optional.of(Calibration.of(location.name(), Rig.of(depthCamera, guideCamera, pose)));
  }

  @Override
  public String frameId(TrackBuilder track) {
    return frames.getOrDefault(track.name, "");
  }

  private DepthFileException lacks(String part) {
    return location.refusal("lacks " + part + ": give a calibration");
  }

  /** Depth that a driver has registered needs no second resampling. */
  private static Rig sameViewpoint(Camera depth, Camera guide) {
    Camera scaled = guide.scaledTo(depth.width(), depth.height());
    double[] gaps = {
      depth.fx() - scaled.fx(),
      depth.fy() - scaled.fy(),
      depth.cx() - scaled.cx(),
      depth.cy() - scaled.cy()
    };
    boolean same =
        Arrays.stream(gaps).allMatch(gap -> Math.abs(gap) < 0.51)
            && Arrays.equals(depth.distortion(), guide.distortion());
    return same ? Rig.aligned(guide) : Rig.of(depth, guide, Pose.identity());
  }

  /** That of the nearest namespace, or else one in the same axes. */
  private Optional<Camera> cameraOf(String topic, String frame) throws DepthFileException {
    Comparator<Map.Entry<String, CameraInfo>> nearness =
        Comparator.comparingInt(info -> sharedNamespace(info.getKey(), topic));
    Optional<CameraInfo> found =
        infos.entrySet().stream()
            .filter(
                info ->
                    sharedNamespace(info.getKey(), topic) >= 0
                        || (!frame.isEmpty() && info.getValue().frame().equals(frame)))
            .max(nearness)
            .map(Map.Entry::getValue);
    try {
      return found.map(info -> info.camera(topic.matches("(?s).*(_rect|rect_|/rect).*")));
    } catch (IllegalArgumentException e) {
      String cause =
          String.valueOf(e.getMessage()).replaceFirst("^T", "t").replaceFirst("\\.$", "");
      throw location.refusal(
          "has an unusable CameraInfo for " + topic + ", as " + cause + ": give a calibration");
    }
  }

  /** The length of the CameraInfo's namespace, or -1 if the topic is not in it. */
  private static int sharedNamespace(String info, String topic) {
    String namespace = info.replaceFirst("(?s)(info/)?[^/]*$", "");
    return topic.startsWith(namespace) ? namespace.length() : -1;
  }

  private Optional<Pose> between(String from, String to) {
    Map<String, Pose> above = ancestors(to);
    return ancestors(from).entrySet().stream()
        .filter(common -> above.containsKey(common.getKey()))
        .findFirst()
        .map(
            common ->
                common
                    .getValue()
                    .then(Objects.requireNonNull(above.get(common.getKey())).inverse()));
  }

  /** The way from some axes to themselves and to each above them, the nearest first. */
  private Map<String, Pose> ancestors(String frame) {
    Map<String, Pose> ways = new LinkedHashMap<>();
    Pose way = Pose.identity();
    for (String at = frame; ways.putIfAbsent(at, way) == null; ) {
      Link link = links.get(at);
      if (link != null) {
        way = way.then(link.pose);
        at = link.parent;
      }
    }
    return ways;
  }
}
