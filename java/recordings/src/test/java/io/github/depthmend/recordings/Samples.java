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

/** The recordings that tests/recordings/make.py had other programs write. */
final class Samples {
  static final Path FOLDER = Path.of("src/test/resources/recordings");

  private Samples() {}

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
