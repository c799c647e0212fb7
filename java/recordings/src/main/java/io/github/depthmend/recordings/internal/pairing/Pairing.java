package io.github.depthmend.recordings.internal.pairing;

import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.recordings.internal.contents.Contents;
import io.github.depthmend.recordings.internal.contents.Footage;
import io.github.depthmend.recordings.internal.contents.Kind;
import io.github.depthmend.recordings.internal.contents.Shot;
import io.github.depthmend.recordings.internal.contents.View;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gives each depth map of the chosen track the guide that is nearest in time. */
public final class Pairing {
  /** Seconds. Guides that are further away are worth a note. */
  private static final double LEAST_TOLERANCE = 0.02;

  /** Seconds. If no guide is within the limit, those up to this are better than nothing. */
  private static final double LAST_RESORT = 0.25;

  /**
   * {@code number} is the depth map's place in its track. The times rise, even where the stamps do
   * not.
   */
  public record Pair(
      int number, View depth, View guide, @Nullable View confidence, long time, long guideTime) {}

  public final Footage depth;

  /** The depth's, if there is none. */
  public final Footage guide;

  public final List<Pair> pairs = new ArrayList<>();
  public int loneDepths;
  public int loneGuides;

  private final Contents contents;
  private final Wishes wanted;
  private final Consumer<String> notes;
  private final Clock clock;

  /** The notes are predicates. */
  public Pairing(Contents contents, Wishes wanted, Consumer<String> notes) throws IOException {
    this.contents = contents;
    this.wanted = wanted;
    this.notes = notes;
    TrackChoice.Chosen chosen = new TrackChoice(contents, wanted, notes).choose();
    depth = chosen.depth();
    guide = chosen.guide();
    clock = new Clock(depth, guide, notes);
    if (IntStream.range(0, depth.shots.size()).noneMatch(this::isWanted)) {
      throw contents.location.refusal(
          String.format(
              Locale.ROOT,
              "has no depth map in that range of time, as it lasts %.3f s: check the start and the end",
              (clock.timeOf(depth.shots.size() - 1) - clock.timeOf(0)) / 1e9));
    }
    pair(
        guide.equals(depth)
            ? IntStream.range(0, depth.shots.size())
                .mapToObj(i -> Optional.of(new Clock.Match(i, 0, 0)))
                .toList()
            : contents.partner != null ? asRecorded(contents.partner) : byTime());
  }

  private boolean isWanted(int number) {
    return isWantedAt(clock.timeOf(number));
  }

  private boolean isWantedAt(long time) {
    double seconds = Math.max(0, time - clock.timeOf(0)) / 1e9;
    return seconds >= wanted.start && seconds <= wanted.end;
  }

  private List<Optional<Clock.Match>> asRecorded(LongUnaryOperator partner) {
    Map<Long, Integer> guides = new HashMap<>();
    IntStream.range(0, guide.shots.size())
        .forEach(i -> guides.putIfAbsent(guide.shots.get(i).place(), i));
    return depth.shots.stream()
        .map(
            shot ->
                Optional.ofNullable(guides.get(partner.applyAsLong(shot.place())))
                    .map(i -> new Clock.Match(i, guide.shots.get(i).time() - shot.time(), 0)))
        .toList();
  }

  private List<Optional<Clock.Match>> byTime() throws DepthFileException {
    List<Optional<Clock.Match>> nearest =
        IntStream.range(0, depth.shots.size()).mapToObj(clock::nearest).toList();
    double[] misses =
        IntStream.range(0, nearest.size())
            .filter(this::isWanted)
            .boxed()
            .flatMap(i -> nearest.get(i).stream())
            .mapToDouble(match -> match.miss() / 1e9)
            .sorted()
            .toArray();
    double limit =
        wanted.tolerance.orElse(
            contents.tolerance.orElse(Math.max(LEAST_TOLERANCE, clock.period().orElse(0) / 2e9)));
    if (misses.length > 0 && misses[0] > limit) {
      // Rounded up, so that following the advice works.
      double enough = Math.ceil(misses[0] * 1010) / 1000;
      if (wanted.tolerance.isPresent() || misses[0] > LAST_RESORT) {
        throw contents.location.refusal(
            String.format(
                Locale.ROOT,
                "has no depth map with a guide of its time, as that needs a larger time difference: allow a time difference of %.3f, or ask for no guide",
                enough));
      }
      limit = enough;
    }
    double tolerance = limit;
    double widest = Arrays.stream(misses).filter(miss -> miss <= tolerance).max().orElse(0);
    if (wanted.tolerance.isEmpty() && widest > LEAST_TOLERANCE) {
      notes.accept(
          String.format(
              Locale.ROOT,
              "has a gap of up to %.0f ms between a depth map and its guide, so the edges of what moves may disagree",
              widest * 1000));
    }
    return nearest.stream()
        .map(found -> found.filter(match -> match.miss() / 1e9 <= tolerance))
        .toList();
  }

  private void pair(List<Optional<Clock.Match>> matches) throws DepthFileException {
    Map<Long, View> confidences = new HashMap<>();
    // A confidence is that of the sensor's depth, and not of a spare one, such as a truth.
    contents.tracks.stream()
        .filter(track -> track.kind == Kind.CONFIDENCE && !depth.spare)
        .limit(1)
        .forEach(
            track ->
                track.shots.forEach(shot -> confidences.put(shot.place(), new View(track, shot))));
    BitSet used = new BitSet();
    int paired = 0;
    for (int number = 0; number < matches.size(); number++) {
      Clock.Match match = matches.get(number).orElse(null);
      if (match == null) {
        loneDepths += isWanted(number) ? 1 : 0;
        continue;
      }
      used.set(match.guide());
      if (isWanted(number) && paired++ % wanted.stride == 0) {
        Shot shot = depth.shots.get(number);
        long time = clock.timeOf(number);
        pairs.add(
            new Pair(
                number,
                new View(depth, shot),
                new View(guide, guide.shots.get(match.guide())),
                confidences.get(shot.place()),
                time,
                time + match.gap()));
      }
    }
    loneGuides =
        (int)
            IntStream.range(0, guide.shots.size())
                .filter(i -> !used.get(i) && isWantedAt(clock.timeOfGuide(i)))
                .count();
    if (pairs.isEmpty()) {
      throw contents.location.refusal(
          "has no depth map with a guide of its own: check the start and the end, or ask for no guide");
    } else if (loneDepths + loneGuides > 0) {
      notes.accept(
          "has frames without a partner, which are left out: %s of depth and %s of colour"
              .formatted(loneDepths, loneGuides));
    }
  }
}
