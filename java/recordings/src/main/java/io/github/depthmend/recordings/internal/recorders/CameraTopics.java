package io.github.depthmend.recordings.internal.recorders;

import io.github.depthmend.recordings.internal.contents.Footage;
import io.github.depthmend.recordings.internal.contents.View;
import io.github.depthmend.recordings.internal.messages.CameraInfo;
import io.github.depthmend.recordings.internal.messages.TopicNames;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A bag's CameraInfo topics: which one describes an image, and which of its messages. */
final class CameraTopics {
  /** An image may come this long after the CameraInfo of a later one. */
  private static final long LATENESS = 200_000_000;

  /** A CameraInfo that differs from the one before it. */
  private record Change(long place, long time, CameraInfo info) {}

  private final Map<String, NavigableMap<Long, Change>> topics = new TreeMap<>();
  private final List<Footage> tracks;

  CameraTopics(List<Footage> tracks) {
    this.tracks = tracks;
  }

  void add(String topic, long place, long time, CameraInfo info) {
    if (info.isCalibrated()) {
      NavigableMap<Long, Change> changes = topics.computeIfAbsent(topic, key -> new TreeMap<>());
      if (changes.isEmpty() || !changes.lastEntry().getValue().info.sameAs(info)) {
        changes.put(place, new Change(place, time, info));
      }
    }
  }

  /** That of its own axes in the nearest namespace. One for other axes is another camera's. */
  Optional<CameraInfo> of(View view) {
    String image = view.track().name;
    String axes = view.shot().form().axes();
    Comparator<Map.Entry<String, CameraInfo>> fit =
        Comparator.<Map.Entry<String, CameraInfo>, Boolean>comparing(
                info -> info.getValue().frame().equals(axes))
            .thenComparing(info -> sharedNamespace(info.getKey(), image))
            .thenComparing(info -> info.getValue().hasSize(view.width(), view.height()))
            .thenComparing(info -> TopicNames.sharedStart(info.getKey(), image));
    return topics.entrySet().stream()
        .map(topic -> Map.entry(topic.getKey(), current(topic.getValue(), view)))
        .filter(info -> describes(info.getKey(), info.getValue(), view))
        .max(fit)
        .map(Map.Entry::getValue);
  }

  private boolean describes(String topic, CameraInfo info, View view) {
    String axes = view.shot().form().axes();
    if (axes.isEmpty() || info.frame().isEmpty()) {
      return sharedNamespace(topic, view.track().name) >= 0;
    }
    // Simulators and careless drivers give an image and its own CameraInfo different names.
    return info.frame().equals(axes)
        || (TopicNames.namespace(topic)
                .equals(TopicNames.namespace(TopicNames.withoutTransport(view.track().name)))
            && info.hasSize(view.width(), view.height())
            && tracks.stream()
                .noneMatch(track -> track.shots.get(0).form().axes().equals(info.frame())));
  }

  /** The length of the CameraInfo's namespace, or -1 if the image is not in it. */
  private static int sharedNamespace(String info, String image) {
    String namespace = TopicNames.namespace(info).replaceFirst("/info/$", "/");
    return image.startsWith(namespace) ? namespace.length() : -1;
  }

  /**
   * The last before the image. Its own may be stored just after it, and a later image's just
   * before.
   */
  private static CameraInfo current(NavigableMap<Long, Change> changes, View view) {
    long time = view.shot().time();
    Change last =
        Objects.requireNonNullElse(changes.floorEntry(view.shot().place()), changes.firstEntry())
            .getValue();
    Change before =
        Optional.ofNullable(changes.lowerEntry(last.place)).map(Map.Entry::getValue).orElse(last);
    Change after =
        Optional.ofNullable(changes.higherEntry(last.place)).map(Map.Entry::getValue).orElse(last);
    Change likely =
        after.time == time && last.time != time
            ? after
            : before.time <= time && time < last.time && last.time - time < LATENESS
                ? before
                : last;
    return Stream.of(likely, last, after, before)
        .map(Change::info)
        .filter(info -> info.hasSize(view.width(), view.height()))
        .findFirst()
        .orElse(likely.info);
  }

  /**
   * Whether these axes serve both cameras of a stereo pair, as ROS asks. P then holds the baseline.
   */
  boolean sharesAxes(CameraInfo one) {
    return topics.values().stream()
        .map(changes -> changes.firstEntry().getValue().info)
        .anyMatch(
            other ->
                other.frame().equals(one.frame())
                    && !Arrays.equals(baseline(other), baseline(one)));
  }

  private static double[] baseline(CameraInfo info) {
    return new double[] {info.p()[3] + 0.0, info.p()[7] + 0.0};
  }

  boolean isEmpty() {
    return topics.isEmpty();
  }
}
