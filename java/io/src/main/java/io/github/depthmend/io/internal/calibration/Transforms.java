package io.github.depthmend.io.internal.calibration;

import io.github.depthmend.Pose;
import io.github.depthmend.io.internal.FormatException;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** ROS's transforms between named frames, as {@code topic echo} saves them. */
final class Transforms {
  /** {@code pose} takes a point of the child to the parent. */
  private record Link(String parent, Pose pose) {}

  private final Map<String, Link> byChild = new LinkedHashMap<>();

  static boolean describes(Fields fields) {
    return fields.isList("transforms") || (fields.has("child_frame_id") && fields.has("transform"));
  }

  void read(Fields fields) throws FormatException {
    for (Fields stamped :
        fields.has("transforms") ? fields.children("transforms") : List.of(fields)) {
      byChild.putIfAbsent(
          bare(stamped.text("child_frame_id")),
          new Link(frameOf(stamped), stamped.child("transform").pose("rotation", "translation")));
    }
  }

  /** That of a message's header, or empty. */
  static String frameOf(Fields message) throws FormatException {
    return message.isGroup("header") && message.child("header").has("frame_id")
        ? bare(message.child("header").text("frame_id"))
        : "";
  }

  /** ROS 1 allowed a leading slash. */
  static String bare(String frame) {
    return frame.replaceFirst("^/", "");
  }

  boolean isEmpty() {
    return byChild.isEmpty();
  }

  /** The way from the depth's frame to the guide's. A frame that is not known is empty. */
  Pose between(String depthFrame, String guideFrame, Consumer<String> notes)
      throws FormatException {
    Set<String> frames = new LinkedHashSet<>(byChild.keySet());
    byChild.values().forEach(link -> frames.add(link.parent));
    String from = frames.contains(depthFrame) ? depthFrame : named(Role.DEPTH, frames);
    String to = frames.contains(guideFrame) ? guideFrame : named(Role.GUIDE, frames);
    if (frames.size() == 2) {
      // Where the names say nothing, the child is the depth's.
      List<String> both = List.copyOf(frames);
      from = from != null ? from : both.get(both.get(0).equals(to) ? 1 : 0);
      to = to != null ? to : both.get(both.get(0).equals(from) ? 1 : 0);
    }
    if (from == null || to == null) {
      throw new FormatException(
          "does not say which of its frames are the cameras': give just the transform between them");
    }
    if (!from.equals(depthFrame) || !to.equals(guideFrame)) {
      notes.accept(
          "is taken to have the depth in the frame \"%.60s\" and the guide in \"%.60s\"%s"
              .formatted(
                  from,
                  to,
                  to.contains("optical") || to.equals(guideFrame)
                      ? ""
                      : ", with z forward: if x is, mend the pose as body-axes"));
    }
    Map<String, Pose> above = ancestors(to);
    for (Map.Entry<String, Pose> way : ancestors(from).entrySet()) {
      Pose up = above.get(way.getKey());
      if (up != null) {
        return up.equals(Pose.identity()) ? way.getValue() : way.getValue().then(up.inverse());
      }
    }
    throw new FormatException(
        "has no transforms that lead from %.60s to %.60s: add them".formatted(from, to));
  }

  /** Optical frames come first, and then the shortest name: "depth" before "infra1". */
  private static @Nullable String named(Role role, Set<String> frames) {
    return frames.stream()
        .filter(frame -> Role.namedIn(frame) == role)
        .min(
            Comparator.comparing((String frame) -> !frame.contains("optical"))
                .thenComparing(String::length))
        .orElse(null);
  }

  /** The way from a frame to itself and to each above it, the nearest first. */
  private Map<String, Pose> ancestors(String frame) {
    Map<String, Pose> ways = new LinkedHashMap<>();
    Pose way = Pose.identity();
    for (String at = frame; ways.putIfAbsent(at, way) == null; ) {
      Link link = byChild.get(at);
      if (link != null) {
        way = way.then(link.pose);
        at = link.parent;
      }
    }
    return ways;
  }
}
