package io.github.depthmend.recordings.internal.pairing;

import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.recordings.internal.contents.Contents;
import io.github.depthmend.recordings.internal.contents.Footage;
import io.github.depthmend.recordings.internal.contents.Kind;
import io.github.depthmend.recordings.internal.contents.View;
import io.github.depthmend.recordings.internal.messages.TopicNames;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the track of the depth and that of the guides, and says so where there was a choice. */
final class TrackChoice {
  private final Contents contents;
  private final Wishes wanted;
  private final Consumer<String> notes;

  TrackChoice(Contents contents, Wishes wanted, Consumer<String> notes) {
    this.contents = contents;
    this.wanted = wanted;
    this.notes = notes;
  }

  /** Without a guide, both are the depth's. */
  record Chosen(Footage depth, Footage guide) {}

  Chosen choose() throws IOException {
    if (contents.tracks.isEmpty()) {
      throw contents.location.refusal(
          "holds no image that can be read" + firstFault() + ": check what was recorded");
    }
    List<Footage> depths =
        wanted.depth != null ? named("depth", wanted.depth) : ofKind(Kind.DEPTH, Kind.POINTS);
    List<Footage> plain = preferring(depths, track -> TopicNames.saysDepth(track.name));
    List<Footage> raw =
        preferring(oneOfEachCamera(plain), track -> !TopicNames.isAligned(track.name));
    Footage depth = only("depth", raw);
    Footage guide = guideFor(depth);
    // Raw depth is the better input, but not without the calibration that the driver had.
    List<Footage> aligned =
        oneOfEachCamera(plain).stream()
            .filter(track -> TopicNames.isAligned(track.name) && axes(track).equals(axes(guide)))
            .toList();
    if (aligned.size() == 1
        && !guide.equals(depth)
        && wanted.calibration == null
        && !isCalibrated(depth, guide)) {
      depth = aligned.get(0);
    }
    tell("depth", wanted.depth, depth);
    if (!guide.equals(depth)) {
      tell("guide", wanted.guide, guide);
    }
    for (Footage track : List.of(depth, guide)) {
      if (track.obstacle != null) {
        throw track.obstacle;
      }
    }
    return new Chosen(depth, guide);
  }

  private Footage guideFor(Footage depth) throws DepthFileException {
    List<Footage> guides =
        wanted.unguided
            ? List.of()
            : wanted.guide != null
                ? named("guide", wanted.guide)
                : ofKind(Kind.COLOR, Kind.GREY).stream()
                    .filter(track -> !track.equals(depth))
                    .toList();
    if (guides.isEmpty()) {
      return alone(depth);
    } else if (wanted.guide != null
        && (guides.contains(depth) || guides.get(0).kind == Kind.POINTS)) {
      throw contents.location.refusal(
          "has no pictures on "
              + wanted.guide
              + ": name another guide stream, or ask for no guide");
    }
    guides = preferring(guides, track -> !TopicNames.isAligned(track.name));
    guides = oneOfEachCamera(guides);
    if (wanted.depth != null) {
      // Of several devices, the user's own.
      int nearest =
          guides.stream().mapToInt(track -> sharedNamespace(track, depth)).max().orElseThrow();
      guides = preferring(guides, track -> sharedNamespace(track, depth) == nearest);
    }
    // Depth from a stereo pair lies in its left view.
    List<Footage> ofSameView =
        guides.stream()
            .filter(track -> !axes(depth).isEmpty() && axes(track).equals(axes(depth)))
            .toList();
    if (!ofSameView.isEmpty()) {
      return Collections.min(
          ofSameView,
          Comparator.<Footage, Boolean>comparing(track -> track.name.contains("right"))
              .thenComparing(track -> -track.width)
              .thenComparing(track -> !TopicNames.isRectified(track.name))
              .thenComparing(track -> track.name));
    }
    return only(
        "guide",
        preferring(
            guides,
            track ->
                track.kind == Kind.GREY
                    && track.name.matches("(?is).*(infra1|infrared_1|left).*")));
  }

  private Footage alone(Footage depth) throws DepthFileException {
    Optional<Footage> unread =
        contents.tracks.stream().filter(track -> track.kind == Kind.OTHER).findFirst();
    if (depth.kind == Kind.POINTS) {
      throw contents.location.refusal(
          "has scans on %s, which need a camera's images to be drawn into: %s"
              .formatted(
                  depth.name,
                  wanted.unguided
                      ? "take a guide"
                      : "record those too, in an encoding that is supported"));
    } else if (wanted.unguided) {
      return depth;
    } else if ((contents.cut || !contents.damage.isEmpty())
        && (contents.missesPictures || depth.shots.size() < 3)) {
      throw contents.location.refusal(
          "%s before its first guide: get the whole recording, or ask for no guide"
              .formatted(contents.cut ? "is cut off" : "is damaged" + firstFault()));
    }
    notes.accept(
        unread
                .map(
                    track ->
                        "has %s in the encoding \"%.40s\", which is not supported"
                            .formatted(track.name, track.format))
                .orElse("has no pictures")
            + ", so its depth is restored without a guide");
    return depth;
  }

  private String firstFault() {
    return Stream.concat(contents.damage.stream(), contents.notes.stream())
        .findFirst()
        .map(first -> " (" + first + ")")
        .orElse("");
  }

  /**
   * Those of the first kind, or else those of the second. A coloured view of depth is neither depth
   * nor a guide.
   */
  private List<Footage> ofKind(Kind first, Kind second) {
    return preferring(
        contents.tracks.stream()
            .filter(
                track ->
                    !track.spare
                        && (track.kind == first || track.kind == second)
                        && !isViewOfDepth(track))
            .toList(),
        track -> track.kind == first);
  }

  private boolean isViewOfDepth(Footage track) {
    return (track.kind == Kind.COLOR || track.kind == Kind.GREY)
        && contents.tracks.stream()
            .anyMatch(
                other ->
                    other.kind == Kind.DEPTH
                        && (TopicNames.camera(other.name).equals(TopicNames.camera(track.name))
                            || (TopicNames.saysDepth(track.name)
                                && track.name.matches(
                                    "(?is).*(colou?ri[sz]ed|colou?red|colou?rmap|vis).*"))));
  }

  private List<Footage> named(String role, String name) throws DepthFileException {
    List<Footage> found =
        contents.tracks.stream()
            .filter(track -> track.name.equals(name) || track.name.equals("/" + name))
            .limit(1)
            .toList();
    if (found.isEmpty()) {
      throw refusal("no readable stream named " + name, role, readable());
    } else if (found.get(0).kind == Kind.OTHER) {
      throw contents.location.refusal(
          "has %s in the encoding \"%.40s\", which is not supported: %s"
              .formatted(
                  name,
                  found.get(0).format,
                  role.equals("guide")
                      ? "ask for no guide, or record it in another"
                      : "record it in another"));
    }
    return found;
  }

  private List<Footage> readable() {
    return contents.tracks.stream().filter(track -> track.kind != Kind.OTHER).toList();
  }

  private Footage only(String role, List<Footage> tracks) throws DepthFileException {
    if (tracks.size() > 1) {
      throw refusal("several streams that could be the " + role, role, tracks);
    } else if (tracks.size() == 1) {
      return tracks.get(0);
    }
    // Only grey images can be depth under another name.
    List<Footage> possible =
        contents.tracks.stream().filter(track -> track.kind == Kind.GREY).toList();
    throw possible.isEmpty()
        ? contents.location.refusal(
            "holds no depth that can be read%s, but only %s: check what was recorded"
                .formatted(firstFault(), list(contents.tracks)))
        : refusal("no stream that is plainly the " + role, role, possible);
  }

  private DepthFileException refusal(String problem, String role, List<Footage> tracks) {
    return contents.location.refusal(
        "has %s: name the %s stream, out of %s".formatted(problem, role, list(tracks)));
  }

  private static String list(List<Footage> tracks) {
    return tracks.stream().limit(20).map(Footage::toString).collect(Collectors.joining(", "));
  }

  private static List<Footage> preferring(List<Footage> tracks, Predicate<Footage> better) {
    return tracks.stream().anyMatch(better) ? tracks.stream().filter(better).toList() : tracks;
  }

  /** Of the versions of one image, the least processed that has about all its frames. */
  private static List<Footage> oneOfEachCamera(List<Footage> tracks) {
    Map<List<String>, List<Footage>> cameras =
        tracks.stream()
            .collect(
                Collectors.groupingBy(
                    track -> List.of(TopicNames.camera(track.name), axes(track)),
                    LinkedHashMap::new,
                    Collectors.toList()));
    List<Footage> best = new ArrayList<>();
    for (List<Footage> versions : cameras.values()) {
      int most = versions.stream().mapToInt(track -> track.shots.size()).max().orElseThrow();
      best.add(
          Collections.min(
              versions,
              Comparator.<Footage, Boolean>comparing(track -> track.width == 0)
                  .thenComparing(track -> track.shots.size() < 0.75 * most)
                  .thenComparing(
                      track -> !TopicNames.withoutTransport(track.name).equals(track.name))
                  .thenComparing(track -> TopicNames.isRectified(track.name))
                  .thenComparing(track -> track.name)));
    }
    return best;
  }

  private static String axes(Footage track) {
    return track.shots.get(0).form().axes();
  }

  private static int sharedNamespace(Footage one, Footage other) {
    return TopicNames.namespace(one.name.substring(0, TopicNames.sharedStart(one.name, other.name)))
        .length();
  }

  private boolean isCalibrated(Footage depth, Footage guide) throws IOException {
    try {
      return contents
          .setup
          .calibration(
              new View(depth, depth.shots.get(0)), new View(guide, guide.shots.get(0)), note -> {})
          .isPresent();
    } catch (DepthFileException incomplete) {
      return false;
    }
  }

  private void tell(String role, @Nullable String named, Footage chosen) {
    List<String> others =
        contents.tracks.stream()
            .filter(track -> track.kind == chosen.kind && !track.equals(chosen))
            .map(track -> track.name)
            .limit(8)
            .toList();
    if (named == null && !others.isEmpty()) {
      notes.accept(
          "has several streams for the %s, so %s is taken, and not %s: to change that, name another %1$s stream"
              .formatted(role, chosen.name, String.join(" or ", others)));
    }
  }
}
