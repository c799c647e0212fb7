package io.github.depthmend.recordings;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.depthmend.DepthMap;
import io.github.depthmend.io.Frame;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The recordings that tests/recordings/make.py had other programs write. */
final class Samples {
  static final Path FOLDER = Path.of("src/test/resources/recordings");

  /** Those of tests/recordings/make_cases.py. */
  static final Path CASES = FOLDER.resolveSibling("cases");

  private Samples() {}

  /** All that is said of a recording and of these frames of it. */
  static List<String> remarks(Recording recording, Frames frames) {
    return Stream.of(recording.notes(), recording.damage(), frames.notes())
        .flatMap(List::stream)
        .toList();
  }

  /** The depth track in one namespace of a bag that holds many cases. */
  static Selection in(String namespace, Recording recording) {
    return Selection.standard()
        .withDepthTrack(
            recording.tracks().stream()
                .filter(
                    track ->
                        track.name().startsWith("/" + namespace + "/")
                            && (track.kind() == Track.Kind.DEPTH
                                || track.kind() == Track.Kind.POINTS))
                .findFirst()
                .orElseThrow()
                .name());
  }

  /** Each frame's number by its depth, and by its guide's grey. */
  static List<String> numbers(Frames frames) throws IOException {
    List<String> numbers = new ArrayList<>();
    for (int i = 0; i < frames.size(); i++) {
      numbers.add(numbers(frames.read(i)));
    }
    return numbers;
  }

  static String numbers(Frame frame) {
    return Math.round((frame.depth().get(1, 1) - 1000) / 10)
        + "/"
        + Math.round(((frame.guide().rgb(1, 1) & 0xff) - 20) / 5.0);
  }

  /** What {@link #numbers} gives if each of these frames has its own guide. */
  static List<String> paired(IntStream frames) {
    return frames.mapToObj(n -> n + "/" + n).toList();
  }

  static byte[] bytes(String name) throws IOException {
    return Files.readAllBytes(FOLDER.resolve(name));
  }

  static Frames frames(String name, Selection selection) throws IOException {
    return Recording.open(FOLDER.resolve(name)).frames(selection);
  }

  /** Opens a file that is in memory, and so cannot be told from its name. */
  static Recording open(byte[] content, Path folder) throws IOException {
    return Recording.open(Files.write(folder.resolve("take"), content));
  }

  static double weightedSum(DepthMap depth) {
    float[] samples = depth.toFloatArray();
    return IntStream.range(0, samples.length)
        .filter(i -> samples[i] > 0)
        .mapToDouble(i -> (double) samples[i] * (i % 251 + 1))
        .sum();
  }

  /** The time and content of each frame, all of which must be readable. */
  static List<String> digest(Recording recording) throws IOException {
    Frames frames = recording.frames(Selection.standard());
    List<String> digest = new ArrayList<>();
    for (int i = 0; i < frames.size(); i++) {
      Frame frame = frames.read(i);
      digest.add(frames.time(i) + " " + weightedSum(frame.depth()) + " " + frame.guide().rgb(4, 4));
    }
    return digest;
  }

  /** Where these bytes, given as Latin-1, occur. */
  static List<Integer> places(byte[] content, String bytes) {
    return Pattern.compile(bytes, Pattern.LITERAL)
        .matcher(new String(content, ISO_8859_1))
        .results()
        .map(MatchResult::start)
        .toList();
  }
}
