package io.github.depthmend.batch.internal.plan;

import java.util.List;
import java.util.stream.IntStream;

/** Picks a few that stand for many. */
public final class Spread {
  private Spread() {}

  /** The middles of equal parts of a list. */
  public static <T> List<T> over(List<T> all, int most) {
    int count = Math.min(most, all.size());
    return IntStream.range(0, count)
        .mapToObj(part -> all.get((int) ((2L * part + 1) * all.size() / (2L * count))))
        .toList();
  }
}
