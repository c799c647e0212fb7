package io.github.depthmend.recordings.internal.recorders;

import io.github.depthmend.Pose;
import io.github.depthmend.recordings.internal.bytes.Bytes;
import io.github.depthmend.recordings.internal.contents.Poses;
import io.github.depthmend.recordings.internal.contents.Shot;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** tf's tree of frames. */
final class Transforms {
  private static final int MOST_FRAMES = 10_000;

  /** A sample takes 72 bytes, and twice that while its array has room to grow. */
  private static final int MOST_SAMPLES = Bytes.MOST_AT_ONCE / 150;

  private static final String WORLD = "(?is)(.*[/_])?(map|odom|world|earth)(_[a-z]+)?";
  private static final String UPRIGHT = "(?is)(.*[/_])?base(_link|_footprint)?|" + WORLD;

  private final Map<String, Link> links = new HashMap<>();
  private final Set<String> moved = new TreeSet<>();
  private int samples;

  /**
   * {@code values} take a point to the parent's axes. They are passed over if they are no rigid
   * motion, as unset ones are not.
   */
  void add(String parent, String child, boolean fixed, long place, long time, double[] values) {
    Link link = links.get(child);
    if (Poses.poseOf(values).isEmpty()
        || parent.equals(child)
        || (link == null && links.size() == MOST_FRAMES)) {
      return;
    } else if (link == null || (fixed && !link.fixed)) {
      link = new Link(parent, fixed);
      links.put(child, link);
    } else if (link.fixed != fixed || isFull()) {
      return;
    } else if (!link.parent.equals(parent)) {
      moved.add(child);
      return;
    }
    samples += link.add(place, time, values) ? 1 : 0;
  }

  boolean isEmpty() {
    return links.isEmpty();
  }

  boolean isFull() {
    return samples >= MOST_SAMPLES;
  }

  /** The frames that were given a second parent, which is not used. */
  Set<String> withTwoParents() {
    return moved;
  }

  /** A frame and those above it, the nearest first. */
  List<String> ancestors(String frame) {
    Set<String> chain = new LinkedHashSet<>();
    for (String at = frame; chain.add(at); ) {
      Link link = links.get(at);
      at = link == null ? at : link.parent;
    }
    return List.copyOf(chain);
  }

  private List<Link> upTo(String frame, String ancestor) {
    return ancestors(frame).stream()
        .takeWhile(name -> !name.equals(ancestor))
        .map(name -> Objects.requireNonNull(links.get(name)))
        .toList();
  }

  private Pose way(String frame, String ancestor, Shot shot) {
    return upTo(frame, ancestor).stream()
        .map(link -> link.at(shot).orElseGet(() -> link.latest(shot)))
        .reduce(Pose.identity(), Pose::then);
  }

  /**
   * From some axes at one shot's time to others at another's, by way of the nearest that they
   * share.
   */
  Optional<Pose> between(String from, Shot first, String to, Shot second) {
    List<String> above = ancestors(to);
    return ancestors(from).stream()
        .filter(above::contains)
        .findFirst()
        .map(common -> way(from, common, first).then(way(to, common, second).inverse()));
  }

  /**
   * To the top of the tree. Fixed links alone say nothing of where a robot was, and would have its
   * camera stand still.
   */
  Optional<Pose> toWorld(String frame, Shot shot) {
    List<String> chain = ancestors(frame);
    List<Link> way = upTo(frame, chain.get(chain.size() - 1));
    Optional<Pose> pose =
        Optional.of(Pose.identity())
            .filter(
                start ->
                    way.stream()
                        .anyMatch(
                            link -> link.moves() || (!link.fixed && link.parent.matches(WORLD))));
    for (Link link : way) {
      pose = pose.flatMap(below -> link.at(shot).map(below::then));
    }
    return pose;
  }

  /**
   * Whether a frame has a body's axes (x forward, y left, z up), and not a camera's. That is so if
   * an optical frame hangs on it, or if it is named as a link and stands upright on a robot's base.
   */
  boolean isBody(String frame, Shot shot) {
    if (isNamedOptical(frame)) {
      return false;
    }
    boolean parentOfOptical =
        links.entrySet().stream()
            .anyMatch(
                link ->
                    link.getValue().parent.equals(frame)
                        && isNamedOptical(link.getKey())
                        // The optical z is the body's x.
                        && link.getValue().latest(shot).rotation()[2] > 0.9);
    return parentOfOptical
        || (isNamedBody(frame)
            && ancestors(frame).stream()
                .filter(name -> name.matches(UPRIGHT))
                .findFirst()
                .filter(base -> upTo(frame, base).stream().noneMatch(Link::moves))
                .map(base -> way(frame, base, shot).rotation())
                .filter(turn -> Math.abs(turn[7]) < 0.2 && turn[8] > 0.2)
                .isPresent());
  }

  static boolean isNamedOptical(String frame) {
    return frame.toLowerCase(Locale.ROOT).contains("optical");
  }

  static boolean isNamedBody(String frame) {
    return !isNamedOptical(frame) && frame.matches("(?is).*(link|_frame)");
  }
}
