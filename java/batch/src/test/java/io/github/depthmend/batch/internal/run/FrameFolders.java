package io.github.depthmend.batch.internal.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.github.depthmend.batch.internal.flags.BatchFlags;
import io.github.depthmend.batch.internal.flags.BatchRequest;
import io.github.depthmend.batch.internal.record.Tally;
import io.github.depthmend.batch.internal.storage.Storage;
import io.github.depthmend.frame.internal.flags.SideFiles;
import io.github.depthmend.frame.internal.text.Parsers;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import javax.imageio.ImageIO;

/** Makes small folders of frames and reads what became of them, for the tests of three modules. */
public final class FrameFolders {
  /** Maven runs each module's tests in its own folder. */
  public static final Path RECORDINGS = Path.of("../recordings/src/test/resources/recordings");

  private static final int WIDTH = 48;
  private static final int HEIGHT = 36;

  private FrameFolders() {}

  /** A step in millimetres, whose place and noise depend on the seed. */
  public static byte[] depth(int seed) throws IOException {
    Random random = new Random(seed);
    BufferedImage image = new BufferedImage(WIDTH, HEIGHT, BufferedImage.TYPE_USHORT_GRAY);
    for (int y = 0; y < HEIGHT; y++) {
      for (int x = 0; x < WIDTH; x++) {
        double value = (x < edge(seed) ? 1500 : 1900) + (6 + seed % 7) * random.nextGaussian();
        image.getRaster().setSample(x, y, 0, random.nextInt(30) == 0 ? 0 : (int) value);
      }
    }
    return png(image);
  }

  public static byte[] guide(int seed) throws IOException {
    BufferedImage image = new BufferedImage(2 * WIDTH, 2 * HEIGHT, BufferedImage.TYPE_INT_RGB);
    for (int y = 0; y < image.getHeight(); y++) {
      for (int x = 0; x < image.getWidth(); x++) {
        image.setRGB(x, y, x < 2 * edge(seed) ? 0xC04020 : 0x2060B0);
      }
    }
    return png(image);
  }

  /** Two weights, and none in the top rows. */
  public static byte[] confidence() throws IOException {
    BufferedImage image = new BufferedImage(WIDTH, HEIGHT, BufferedImage.TYPE_BYTE_GRAY);
    for (int i = 9 * WIDTH; i < WIDTH * HEIGHT; i++) {
      image.getRaster().setSample(i % WIDTH, i / WIDTH, 0, 100 + 100 * (i % 2));
    }
    return png(image);
  }

  private static int edge(int seed) {
    return 10 + seed % 28;
  }

  private static byte[] png(BufferedImage image) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    ImageIO.write(image, "png", bytes);
    return bytes.toByteArray();
  }

  /** Writes depth/000.png, guide/000.png and so on. */
  public static void write(Path root, int frames) throws IOException {
    for (int seed = 0; seed < frames; seed++) {
      writeFrame(root, "%03d.png".formatted(seed), seed);
    }
  }

  public static void writeFrame(Path root, String name, int seed) throws IOException {
    put(root.resolve("depth").resolve(name), depth(seed));
    put(root.resolve("guide").resolve(name), guide(seed));
  }

  public static void put(Path file, byte[] content) throws IOException {
    Files.createDirectories(file.getParent());
    Files.write(file, content);
  }

  /** The arguments for what {@link #write} made. */
  public static String[] args(Object root, Object output, String... more) {
    return Stream.concat(
            Stream.of("--depth", root + "/depth", "--guide", root + "/guide", "--output", output),
            Arrays.stream(more))
        .map(Object::toString)
        .toArray(String[]::new);
  }

  public static BatchFlags flags(String... args) {
    BatchFlags flags = new BatchFlags();
    Parsers.of(flags).parseArgs(args);
    return flags;
  }

  /** Plans without restoring. */
  public static void plan(Storage storage, String... args) throws IOException {
    new BatchRequest(flags(args), new SideFiles(), storage).planFiles(null);
  }

  public static Tally run(String... args) throws IOException {
    return new BatchRun(flags(args), new Told()).run(null);
  }

  /** Keeps what a run tells. */
  public static class Told implements BatchRun.Listener {
    public final List<String> told = new ArrayList<>();

    @Override
    public void tell(String message) {
      told.add(message);
    }

    @Override
    public void progress(int unchanged, int tried, int total) {}
  }

  /** The content of every file by name, hidden ones too, but for reports, which hold timings. */
  public static Map<String, String> contents(Path folder) throws IOException {
    Map<String, String> contents = new TreeMap<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        String name = folder.relativize(file).toString().replace('\\', '/');
        if (!name.startsWith("depthmend-report")) {
          contents.put(name, Base64.getEncoder().encodeToString(Files.readAllBytes(file)));
        }
      }
    }
    return contents;
  }

  /** The same without the resume record. */
  public static Map<String, String> results(Path folder) throws IOException {
    Map<String, String> contents = contents(folder);
    contents.keySet().removeIf(name -> name.contains(".depthmend/"));
    return contents;
  }

  /** The lines of batch's report, or of all parts of the Spark job's. */
  public static List<JsonObject> report(Path output) throws IOException {
    List<JsonObject> lines = new ArrayList<>();
    try (Stream<Path> files = Files.walk(output)) {
      for (Path file : files.filter(FrameFolders::isReport).sorted().toList()) {
        Files.readAllLines(file, UTF_8)
            .forEach(line -> lines.add(JsonParser.parseString(line).getAsJsonObject()));
      }
    }
    return lines;
  }

  private static boolean isReport(Path file) {
    return file.getFileName().toString().matches("(depthmend-report|part-\\d+)\\.jsonl");
  }

  public static List<String> column(List<JsonObject> report, String field) {
    return report.stream()
        .filter(line -> line.has(field) && !line.get(field).isJsonNull())
        .map(line -> line.get(field).getAsString())
        .toList();
  }
}
