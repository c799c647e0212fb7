package io.github.depthmend.batch.internal.pairing;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** What a file is to its frame. A name with the words of several has the first. */
public enum Role {
  CONFIDENCE("confidence map", "confidence", "confidences", "conf"),
  DEPTH("depth map", "depth", "depths", "depthmap", "dep", "disparity", "disparities", "disp"),
  GUIDE("guide", "guide", "guides", "color", "colors", "colour", "colours", "rgb");

  private static final Set<String> FILLERS =
      Set.of("image", "images", "img", "frame", "frames", "map", "maps");

  private final String noun;

  @SuppressWarnings("ImmutableEnumChecker") // Set.of is immutable.
  private final Set<String> words;

  Role(String noun, String... words) {
    this.noun = noun;
    this.words = Set.of(words);
  }

  String noun() {
    return noun;
  }

  static Optional<Role> namedIn(List<String> tokens) {
    return Arrays.stream(values())
        .filter(role -> tokens.stream().anyMatch(role.words::contains))
        .findFirst();
  }

  /** Whether a word tells what kind of file this is, and not which frame. */
  static boolean isLabel(String word) {
    return FILLERS.contains(word)
        || DEPTH.words.contains(word)
        || GUIDE.words.contains(word)
        || CONFIDENCE.words.contains(word);
  }
}
