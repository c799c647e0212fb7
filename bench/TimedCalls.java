import com.sun.management.ThreadMXBean;
import io.github.depthmend.Backend;
import io.github.depthmend.DepthRestorer;
import io.github.depthmend.FrameBuffers;
import io.github.depthmend.Options;
import io.github.depthmend.PixelLayout;
import io.github.depthmend.Preset;
import io.github.depthmend.io.Frame;
import io.github.depthmend.io.FrameReader;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Locale;

/**
 * For timing.py: takes a preset, a thread count, a depth file, a guide, and "maps" or "buffers".
 * For each line of input, it restores the frame and prints the seconds and the bytes of heap that
 * the whole library call took.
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
      FrameBuffers buffers = args[4].equals("buffers") ? buffersOf(frame) : null;
      ThreadMXBean meter = (ThreadMXBean) ManagementFactory.getThreadMXBean();
      while (requests.readLine() != null) {
        long bytes = meter.getCurrentThreadAllocatedBytes();
        long start = System.nanoTime();
        if (buffers == null) {
          restorer.restore(frame.depth(), frame.guide());
        } else {
          restorer.restore(buffers);
        }
        double seconds = (System.nanoTime() - start) / 1e9;
        bytes = meter.getCurrentThreadAllocatedBytes() - bytes;
        System.out.println(seconds + " " + bytes);
      }
    }
  }

  private static FrameBuffers buffersOf(Frame frame) {
    int width = frame.guide().width();
    int pixels = width * frame.guide().height();
    ByteBuffer colours = ByteBuffer.allocateDirect(3 * pixels);
    for (int i = 0; i < 3 * pixels; i++) {
      colours.put(i, (byte) (frame.guide().rgb(i / 3 % width, i / 3 / width) >> (16 - i % 3 * 8)));
    }
    float[] samples = frame.depth().toFloatArray();
    int columns = frame.depth().width();
    return FrameBuffers.ofFloat(
            columns, frame.depth().height(), floats(samples.length).put(0, samples), columns)
        .withGuide(width, frame.guide().height(), PixelLayout.RGB, colours, 3 * width)
        .withResult(floats(pixels));
  }

  private static FloatBuffer floats(int count) {
    return ByteBuffer.allocateDirect(4 * count).order(ByteOrder.nativeOrder()).asFloatBuffer();
  }
}
