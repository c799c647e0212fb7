import io.github.depthmend.Backend;
import io.github.depthmend.DepthRestorer;
import io.github.depthmend.Options;
import io.github.depthmend.Preset;
import io.github.depthmend.io.Frame;
import io.github.depthmend.io.FrameReader;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Locale;

/**
 * For timing.py: takes a preset, a thread count, a depth file and a guide. For each line of input,
 * it restores the frame and prints the seconds that the whole library call took.
 */
final class TimedCalls {
  private TimedCalls() {}

  public static void main(String[] args) throws IOException {
    Options options =
        Options.of(Preset.valueOf(args[0].toUpperCase(Locale.ROOT)))
            .withBackend(Backend.NATIVE)
            .withThreads(Integer.parseInt(args[1]));
    BufferedReader requests =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    try (DepthRestorer restorer = DepthRestorer.create(options)) {
      Frame frame = FrameReader.standard().read(Path.of(args[2]), Path.of(args[3]), restorer);
      while (requests.readLine() != null) {
        long start = System.nanoTime();
        restorer.restore(frame.depth(), frame.guide());
        System.out.println((System.nanoTime() - start) / 1e9);
      }
    }
  }
}
