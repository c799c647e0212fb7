import io.github.depthmend.DepthMap;
import io.github.depthmend.DepthRestorer;
import io.github.depthmend.Options;
import io.github.depthmend.Preset;
import io.github.depthmend.io.DepthWriter;
import io.github.depthmend.io.Frame;
import io.github.depthmend.io.FrameReader;
import io.github.depthmend.recordings.Frames;
import io.github.depthmend.recordings.Recording;
import io.github.depthmend.recordings.Selection;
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

  private interface Source {
    Frame read(int index) throws IOException;
  }

  private FrameCost() {}

  /** Takes a recording, or a folder of depth maps and one of guides. */
  public static void main(String[] args) throws IOException {
    try (DepthRestorer restorer = DepthRestorer.create(Options.of(Preset.FAST).withThreads(1))) {
      if (args.length == 1) {
        try (Recording recording = Recording.open(Path.of(args[0]))) {
          Frames frames = recording.frames(Selection.standard());
          print(frames::read, Math.min(FRAMES, frames.size()), restorer);
        }
      } else {
        List<Path> depths = firstFiles(args[0]);
        List<Path> guides = firstFiles(args[1]);
        print(
            i -> FrameReader.standard().read(depths.get(i), guides.get(i), restorer),
            depths.size(),
            restorer);
      }
    }
  }

  private static void print(Source source, int frames, DepthRestorer restorer) throws IOException {
    measure(source, frames, restorer);
    for (long nanoseconds : measure(source, frames, restorer)) {
      System.out.println(nanoseconds / 1e9 / frames);
    }
  }

  private static long[] measure(Source source, int frames, DepthRestorer restorer)
      throws IOException {
    ThreadMXBean clock = ManagementFactory.getThreadMXBean();
    long[] stages = new long[3];
    for (int i = 0; i < frames; i++) {
      long start = clock.getCurrentThreadCpuTime();
      Frame frame = source.read(i);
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
