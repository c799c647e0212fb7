package io.github.depthmend.io.internal.calibration;

import java.util.List;
import java.util.Locale;

/** Whose camera a file describes. */
enum Role {
  DEPTH,
  GUIDE,
  UNKNOWN,
  /** One more of a file's cameras, which is used only if it is asked for by name. */
  SPARE;

  /** What the name of a file, a topic or a frame says. */
  static Role namedIn(String name) {
    List<String> words =
        List.of(
            name.replaceAll("(?<=[a-z])(?=[A-Z])", " ")
                .toLowerCase(Locale.ROOT)
                .split("[^a-z]+", -1));
    boolean guide = words.stream().anyMatch(word -> word.matches("colou?r|rgb|guide"));
    boolean depth =
        words.stream()
            .anyMatch(word -> word.matches("depth|ir|infra(red)?|tof|lidar|laser|velo(dyne)?"));
    // "aligned_depth_to_color" is in the guide's view.
    return guide ? GUIDE : depth ? DEPTH : UNKNOWN;
  }
}
