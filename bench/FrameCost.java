import io.github.depthmend.DepthMap;
import io.github.depthmend.DepthRestorer;
import io.github.depthmend.Options;
import io.github.depthmend.Preset;
import io.github.depthmend.io.DepthWriter;
import io.github.depthmend.io.Frame;
import io.github.depthmend.io.FrameReader;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * For batch.py: prints the CPU seconds that decoding, solving and encoding a frame take on one warm
 * thread. The compiler's and the collector's time is left out, and so counts against batch.
 */
final class FrameCost {
  private static final int FRAMES = 60;

  private FrameCost() {}

  public static void main(String[] args) throws IOException {
    List<Path> depths = firstFiles(args[0]);
    List<Path> guides = firstFiles(args[1]);
    try (DepthRestorer restorer = DepthRestorer.create(Options.of(Preset.FAST).withThreads(1))) {
      measure(depths, guides, restorer);
      for (long nanoseconds : measure(depths, guides, restorer)) {
        System.out.println(nanoseconds / 1e9 / depths.size());
      }
    }
  }

  private static long[] measure(List<Path> depths, List<Path> guides, DepthRestorer restorer)
      throws IOException {
    ThreadMXBean clock = ManagementFactory.getThreadMXBean();
    long[] stages = new long[3];
    for (int i = 0; i < depths.size(); i++) {
      long start = clock.getCurrentThreadCpuTime();
      Frame frame = FrameReader.standard().read(depths.get(i), guides.get(i), restorer);
      long decoded = clock.getCurrentThreadCpuTime();
      DepthMap result = restorer.restore(frame.depth(), frame.guide()).depth();
      long solved = clock.getCurrentThreadCpuTime();
      DepthWriter.standard().encode(result, frame.depth().sampleType(), "result.png");
      stages[0] += decoded - start;
      stages[1] += solved - decoded;
      stages[2] += clock.getCurrentThreadCpuTime() - solved;
    }
    return stages;
  }

  private static List<Path> firstFiles(String folder) throws IOException {
    try (Stream<Path> files = Files.list(Path.of(folder))) {
      return files.sorted().limit(FRAMES).toList();
    }
  }
}
