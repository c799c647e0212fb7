package io.github.depthmend.recordings;

import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.recordings.internal.contents.Contents;
import io.github.depthmend.recordings.internal.contents.Shot;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Chooses a recording's tracks, and gives each depth map the guide that is nearest in time. */
final class Pairing {
  /** {@code number} is the depth map's place in its track. */
  record Pair(int number, Shot depth, Shot guide, @Nullable Shot confidence) {}

  final Track depth;
  final Track guide;
  final Optional<Track> confidence;
  final List<Pair> pairs = new ArrayList<>();
  final List<String> notes = new ArrayList<>();

  /** Whether the times are the recorder's, as the cameras' own made no sense. */
  final boolean logged;

  int loneDepths;
  int loneGuides;

  private final Contents contents;
  private final List<Track> tracks;
  private final Selection.Values wanted;

  Pairing(Contents contents, List<Track> tracks, Selection selection) throws DepthFileException {
    this.contents = contents;
    this.tracks = tracks;
    this.wanted = selection.values;
    boolean inColor = tracks.stream().anyMatch(track -> track.kind() == Track.Kind.COLOR);
    depth = choose("depth", wanted.depth, Track.Kind.DEPTH);
    guide = choose("guide", wanted.guide, inColor ? Track.Kind.COLOR : Track.Kind.GREY);
    confidence = tracks.stream().filter(track -> track.kind() == Track.Kind.CONFIDENCE).findFirst();
    logged = !clocksAgree() && depth.shots.stream().anyMatch(shot -> shot.time() != shot.logged());
    if (logged) {
      note(
          "has cameras whose times are unset or on different clocks, so the recorder's times are used");
    }
    pair();
  }

  private Track choose(String role, @Nullable String name, Track.Kind kind)
      throws DepthFileException {
    List<Track> fitting =
        tracks.stream()
            .filter(
                track ->
                    name == null
                        ? track.kind() == kind
                        : track.name().equals(name) || track.name().equals("/" + name))
            .toList();
    if (fitting.size() == 1 && fitting.get(0).kind() != Track.Kind.OTHER) {
      return fitting.get(0);
    } else if (tracks.isEmpty()) {
      String cause =
          Stream.concat(contents.damage.stream(), contents.notes.stream())
              .findFirst()
              .map(first -> " (" + first + ")")
              .orElse("");
      throw contents.location.refusal(
          "holds no image that can be read" + cause + ": check what was recorded");
    }
    String problem =
        fitting.size() > 1
            ? "several streams that could be the " + role
            : name == null
                ? "no stream that is plainly the " + role
                : "no readable stream named " + name;
    List<Track> listed = fitting.size() > 1 ? fitting : tracks;
    throw contents.location.refusal(
        "has %s: name the %s stream, out of %s"
            .formatted(
                problem,
                role,
                listed.stream().limit(20).map(Track::toString).collect(Collectors.joining(", "))));
  }

  /** They do if the tracks overlap, give or take a second, and time passes in both. */
  private boolean clocksAgree() {
    long gap =
        Math.max(depth.shots.get(0).time(), guide.shots.get(0).time())
            - Math.min(last(depth), last(guide));
    return gap < 1_000_000_000
        && Stream.of(depth, guide)
            .allMatch(track -> track.size() == 1 || !track.duration().isZero());
  }

  private static long last(Track track) {
    return track.shots.get(track.size() - 1).time();
  }

  long timeOf(Shot shot) {
    return logged ? shot.logged() : shot.time();
  }

  private NavigableMap<Long, Shot> byTime(Track track) {
    NavigableMap<Long, Shot> shots = new TreeMap<>();
    track.shots.forEach(shot -> shots.putIfAbsent(timeOf(shot), shot));
    return shots;
  }

  private void pair() throws DepthFileException {
    NavigableMap<Long, Shot> guides = byTime(guide);
    Map<Long, Shot> confidences = confidence.<Map<Long, Shot>>map(this::byTime).orElse(Map.of());
    List<Shot> depths =
        depth.shots.stream().sorted(Comparator.comparingLong(this::timeOf)).toList();
    long first = timeOf(depths.get(0));
    Set<Long> used = new HashSet<>();
    int paired = 0;
    for (int number = 0; number < depths.size(); number++) {
      Shot shot = depths.get(number);
      Optional<Shot> partner = partnerOf(timeOf(shot), guides);
      partner.ifPresent(found -> used.add(timeOf(found)));
      if (!isWanted(timeOf(shot) - first)) {
        continue;
      }
      if (partner.isEmpty()) {
        loneDepths++;
      } else if (paired++ % wanted.stride == 0) {
        pairs.add(new Pair(number, shot, partner.get(), confidences.get(timeOf(shot))));
      }
    }
    loneGuides =
        (int)
            guides.keySet().stream()
                .filter(time -> isWanted(Math.max(0, time - first)) && !used.contains(time))
                .count();
    if (pairs.isEmpty()) {
      throw contents.location.refusal(
          loneDepths == 0
              ? String.format(
                  Locale.ROOT,
                  "has no depth map in that range of time, as it lasts %.3f s: check the start and the end",
                  (timeOf(depths.get(depths.size() - 1)) - first) / 1e9)
              : "has no depth map with a guide of its time: allow a larger time difference");
    } else if (loneDepths + loneGuides > 0) {
      note(
          "has frames without a partner, which are left out: %s of depth and %s of colour"
              .formatted(loneDepths, loneGuides));
    }
  }

  private boolean isWanted(long nanos) {
    return nanos / 1e9 >= wanted.start && nanos / 1e9 <= wanted.end;
  }

  /** Of two that are equally near, the earlier. */
  private Optional<Shot> partnerOf(long time, NavigableMap<Long, Shot> guides) {
    if (contents.pairs != null) {
      return Optional.ofNullable(contents.pairs.get(time)).map(guides::get);
    }
    return Stream.of(guides.floorKey(time), guides.ceilingKey(time))
        .filter(near -> near != null && Math.abs(near - time) / 1e9 <= wanted.tolerance)
        .min(Comparator.comparingLong(near -> Math.abs(near - time)))
        .map(guides::get);
  }

  void note(String predicate) {
    notes.add(contents.location.refusal(predicate).getMessage());
  }
}
