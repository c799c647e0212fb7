import io.github.depthmend.Backend;
import io.github.depthmend.DepthRestorer;
import io.github.depthmend.Options;
import io.github.depthmend.Preset;
import io.github.depthmend.io.Frame;
import io.github.depthmend.io.FrameReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * Takes a depth file and its guide. Prints the median milliseconds of a call with {@code fast}:
 * before its first report of progress, up to the last, and after that. The method and the trust in
 * its result are in the middle, and every copy, conversion and limit is outside it.
 */
final class AroundMethod {
  private static final int CALLS = 1000;

  private AroundMethod() {}

  public static void main(String[] args) throws IOException {
    Options options = Options.of(Preset.FAST).withBackend(Backend.NATIVE);
    long[][] parts = new long[3][CALLS];
    try (DepthRestorer restorer = DepthRestorer.create(options)) {
      Frame frame = FrameReader.standard().read(Path.of(args[0]), Path.of(args[1]), restorer);
      for (int call = 0; call < CALLS; call++) {
        long[] reports = new long[2];
        long start = System.nanoTime();
        restorer.restore(
            frame.depth(),
            frame.guide(),
            fraction -> reports[reports[0] == 0 ? 0 : 1] = System.nanoTime());
        parts[2][call] = System.nanoTime() - reports[1];
        parts[1][call] = reports[1] - reports[0];
        parts[0][call] = reports[0] - start;
      }
    }
    for (long[] nanoseconds : parts) {
      Arrays.sort(nanoseconds);
      System.out.printf("%.2f%n", nanoseconds[CALLS / 2] / 1e6);
    }
  }
}
