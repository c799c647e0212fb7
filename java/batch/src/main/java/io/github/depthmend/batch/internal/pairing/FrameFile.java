package io.github.depthmend.batch.internal.pairing;

import io.github.depthmend.batch.internal.storage.Names;
import io.github.depthmend.batch.internal.storage.Words;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A file in an input folder, and what its name says about its frame.
 *
 * @param name relative to that folder
 * @param stem the part of the name that identifies the frame, as it is spelt
 * @param folderKey the stem's folders, without labels such as "depth"
 * @param words the rest of the stem, without them
 */
public record FrameFile(String name, String stem, String folderKey, List<String> words) {
  /** Unix time in seconds with a fraction, or in whole seconds, ms, µs or ns from 2001 to 2033. */
  private static final Pattern UNIX_TIME =
      Pattern.compile("[0-9]{10}\\.[0-9]+|1[0-9]{9}([0-9]{3}){0,3}(\\.[0-9]+)?");

  /**
   * A moment in a recording.
   *
   * @param series the rest of the name: only files that share it are compared
   */
  public record Time(String series, BigDecimal seconds) {}

  public static FrameFile of(String name, String stem) {
    StringBuilder folderKey = new StringBuilder();
    for (String folder : Names.folder(stem).split("/", -1)) {
      String key = Words.key(unlabelled(folder));
      folderKey.append(key).append(key.isEmpty() ? "" : "/");
    }
    return new FrameFile(name, stem, folderKey.toString(), unlabelled(Names.fileName(stem)));
  }

  private static List<String> unlabelled(String name) {
    return Words.of(name).stream().filter(word -> !Role.isLabel(word)).toList();
  }

  /** Equal for the files of one frame. */
  String key() {
    return folderKey + Words.key(words);
  }

  FrameFile without(Set<String> dropped) {
    List<String> rest = new ArrayList<>(words);
    dropped.forEach(word -> rest.remove(rest.lastIndexOf(word)));
    return new FrameFile(name, stem, folderKey, rest);
  }

  /** NYU's raw names, such as d-TIME-COUNTER, are reduced to their time. */
  FrameFile withTimeAlone() {
    List<String> times = words.stream().filter(word -> UNIX_TIME.matcher(word).matches()).toList();
    return times.size() == 1 ? new FrameFile(name, stem, folderKey, times) : this;
  }

  /** What the name marks the file as: by its own words, as a JPEG, by its folders, or as floats. */
  Optional<Role> role() {
    String extension = Names.extension(name);
    Optional<Role> role = Role.namedIn(Words.of(Names.fileName(name)));
    if (role.isEmpty() && Set.of("jpg", "jpeg", "jpe", "jfif", "ppm").contains(extension)) {
      return Optional.of(Role.GUIDE);
    }
    String[] folders = Names.folder(name).split("/", -1);
    for (int i = folders.length - 1; i >= 0 && role.isEmpty(); i--) {
      role = Role.namedIn(Words.of(folders[i]));
    }
    boolean floats = Set.of("exr", "pfm", "npy").contains(extension);
    return role.isEmpty() && floats ? Optional.of(Role.DEPTH) : role;
  }

  /** The last number in the name that is a Unix time or, if any will do, the last number. */
  public Optional<Time> time(boolean anyNumber) {
    return lastWord(word -> UNIX_TIME.matcher(word).matches())
        .or(() -> lastWord(word -> anyNumber && Words.isNumber(word)))
        .map(this::timeAt);
  }

  private Optional<Integer> lastWord(Predicate<String> test) {
    return IntStream.range(0, words.size())
        .filter(index -> test.test(words.get(index)))
        .boxed()
        .reduce((earlier, later) -> later);
  }

  private Time timeAt(int index) {
    List<String> rest = new ArrayList<>(words);
    BigDecimal number = new BigDecimal(rest.remove(index));
    // Seconds since 1970 have ten digits, and each finer unit three more.
    int digits = number.precision() - number.scale();
    int finer = Math.min(3, Math.max(0, (digits - 9) / 3));
    return new Time(folderKey + Words.key(rest), number.movePointLeft(3 * finer));
  }
}
