package io.github.depthmend.internal.reference;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Where the samples around a filled pixel outvote its depth, it takes their weighted median. */
record HoleVote(Statistics stats, SampleGrid samples, LevelSystem.Scene scene, Grid depth) {
  private record Vote(double depth, double standing, double conviction) {
    double weight() {
      return standing * conviction;
    }
  }

  /** Where a ray from a hole ends; {@code sample} is -1 if it meets none. */
  private record Hit(int sample, double distance) {}

  private record Chord(Hit first, Hit second) {}

  private static final List<Offset> AXES =
      List.of(new Offset(1, 0), new Offset(0, 1), new Offset(1, 1), new Offset(1, -1));
  private static final int REACH = 32;
  private static final int CROWD = 64;

  /** A larger difference lies between two surfaces. */
  private static final double STEP = 10;

  Grid result() {
    List<Offset> window = Offset.patch(Math.min(REACH, (int) (1.41 / Math.sqrt(stats.density))));
    return Grid.ofIndex(
        depth.width,
        depth.height,
        i -> {
          if (samples.weights().values[i] > 0) {
            return depth.values[i];
          }
          return stats.sparse() ? byWindow(i, window) : byRays(i);
        });
  }

  private double byWindow(int hole, List<Offset> window) {
    List<Vote> votes = new ArrayList<>();
    for (Offset offset : window) {
      int sample = sampleAt(hole, offset.dx(), offset.dy());
      if (sample >= 0) {
        votes.add(poll(hole, sample, Math.hypot(offset.dx(), offset.dy()), 0));
      }
    }
    return votes.size() > CROWD ? byRays(hole) : decide(hole, votes);
  }

  /** A hole that runs far along a step, between its two sides, is likely its shadow. */
  private double byRays(int hole) {
    List<Chord> chords =
        AXES.stream()
            .map(a -> new Chord(cast(hole, a.dx(), a.dy()), cast(hole, -a.dx(), -a.dy())))
            .toList();
    double length = 0;
    double width = Double.POSITIVE_INFINITY;
    for (Chord chord : chords) {
      double span = chord.first.distance + chord.second.distance;
      length = Math.max(length, span);
      width = stepAlong(chord) != 0 ? Math.min(width, span) : width;
    }
    if (length > 4.01 * width) {
      return asShadow(hole, chords);
    }
    double own = depth.values[hole];
    double chosen = byDistance(hole, chords);
    return length > 2.01 * width && nearer(chosen - own) > STEP ? own : chosen;
  }

  /** Each sample votes for where its own slope leads. */
  private double byDistance(int hole, List<Chord> chords) {
    List<Vote> votes = new ArrayList<>();
    for (Chord chord : chords) {
      for (Hit hit : List.of(chord.first, chord.second)) {
        if (hit.sample >= 0) {
          int dx = hole % depth.width - hit.sample % depth.width;
          int dy = hole / depth.width - hit.sample / depth.width;
          double rise =
              dx * scene.slopes().x().values[hit.sample]
                  + dy * scene.slopes().y().values[hit.sample];
          votes.add(poll(hole, hit.sample, hit.distance, rise));
        }
      }
    }
    return decide(hole, votes);
  }

  /** Only colour can speak for the nearer side. */
  private double asShadow(int hole, List<Chord> chords) {
    List<Vote> votes = new ArrayList<>();
    for (Chord chord : chords) {
      double step = stepAlong(chord);
      if (step != 0) {
        int near = (step > 0 ? chord.first : chord.second).sample;
        int far = (step > 0 ? chord.second : chord.first).sample;
        votes.add(new Vote(value(near), 1, 0.1 + likeness(hole, near, 4)));
        votes.add(new Vote(value(far), 1, 0.1 + 5 * likeness(hole, far, 4)));
      }
    }
    return decide(hole, votes);
  }

  /**
   * The weighted median, with the pixel's own depth as a vote that unconvinced ones cannot
   * overturn.
   */
  private double decide(int hole, List<Vote> votes) {
    double own = depth.values[hole];
    double others = votes.stream().mapToDouble(Vote::weight).sum();
    double quorum = 0.25 * votes.stream().mapToDouble(Vote::standing).sum();
    double majority = (others + 0.6 * Math.max(others, quorum)) / 2;
    for (int side : new int[] {1, -1}) {
      votes.sort(Comparator.comparingDouble(vote -> -side * vote.depth));
      double total = 0;
      for (Vote vote : votes) {
        total += vote.weight();
        if (total > majority && side * (vote.depth - own) > 0.25) {
          return vote.depth;
        }
      }
    }
    return own;
  }

  private Hit cast(int hole, int dx, int dy) {
    for (int step = 1; step <= REACH; step++) {
      int sample = sampleAt(hole, step * dx, step * dy);
      if (sample >= 0) {
        return new Hit(sample, step * Math.hypot(dx, dy));
      }
    }
    return new Hit(-1, REACH * Math.hypot(dx, dy));
  }

  /** How much nearer the chord's first end is than its second; 0 unless that is a step. */
  private double stepAlong(Chord chord) {
    if (chord.first.sample < 0 || chord.second.sample < 0) {
      return 0;
    }
    double step = nearer(value(chord.first.sample) - value(chord.second.sample));
    return Math.abs(step) > STEP ? step : 0;
  }

  /** -1 if that pixel is outside, or a hole. */
  private int sampleAt(int from, int dx, int dy) {
    int x = from % depth.width + dx;
    int y = from / depth.width + dy;
    boolean inside = x >= 0 && y >= 0 && x < depth.width && y < depth.height;
    return inside && samples.weights().get(x, y) > 0 ? y * depth.width + x : -1;
  }

  private Vote poll(int hole, int sample, double distance, double rise) {
    // Smeared or projected samples have their edges a little off the guide's, so colour counts
    // less.
    double least = 0.03 + 0.3 * (stats.sparse() ? 1 : Math.min(1, stats.smear));
    return new Vote(
        value(sample) + rise,
        samples.weights().values[sample] / Math.pow(distance + 0.5, 2),
        least + likeness(hole, sample, 15));
  }

  private double likeness(int i, int j, double sigma) {
    return scene.colors().likeness(i, scene.colors(), j, sigma, sigma);
  }

  private double nearer(double difference) {
    return stats.largerIsNearer ? difference : -difference;
  }

  private double value(int sample) {
    return samples.values().values[sample];
  }
}
