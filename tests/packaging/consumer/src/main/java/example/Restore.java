package example;

import io.github.depthmend.DepthMap;
import io.github.depthmend.DepthRestorer;
import io.github.depthmend.Guide;
import io.github.depthmend.Options;
import io.github.depthmend.PixelLayout;
import io.github.depthmend.Preset;
import io.github.depthmend.Restoration;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** Restores a step edge at 4x, checks it, and prints what ran. Arguments: width, height, preset. */
public final class Restore {
  private Restore() {}

  public static void main(String[] args) throws IOException {
    int width = args.length > 0 ? Integer.parseInt(args[0]) : 96;
    int height = args.length > 1 ? Integer.parseInt(args[1]) : 64;
    Preset preset = args.length > 2 ? Preset.valueOf(args[2]) : Preset.PAPER;
    short[] samples = new short[width / 4 * (height / 4)];
    Arrays.fill(samples, (short) 1000);
    Arrays.fill(samples, 0, samples.length / 2, (short) 3000);
    byte[] pixels = new byte[3 * width * height];
    Arrays.fill(pixels, 0, pixels.length / 2, (byte) 200);

    try (DepthRestorer restorer = DepthRestorer.create(Options.of(preset).withIterations(2))) {
      Restoration result =
          restorer.restore(
              DepthMap.ofUnsigned16(width / 4, height / 4, samples),
              Guide.of(width, height, PixelLayout.RGB, pixels));
      requireNear(3000, result.depth().get(width / 2, height / 4));
      requireNear(1000, result.depth().get(width / 2, 3 * height / 4));
      System.out.println("backend " + result.summary().backend().name());
      result.summary().instructionSet().ifPresent(set -> System.out.println("isa " + set.name()));
    }
    Path maps = Path.of("/proc/self/maps");
    if (Files.exists(maps)) {
      Files.readAllLines(maps).stream()
          .filter(line -> line.contains(" r-xp "))
          .filter(line -> line.contains("libgomp") || line.contains("libjnidepthmend"))
          .map(line -> "mapped " + line.substring(line.indexOf('/')))
          .distinct()
          .forEach(System.out::println);
    }
  }

  private static void requireNear(float expected, float actual) {
    if (!(Math.abs(actual - expected) < 10)) {
      throw new AssertionError("expected " + expected + " but got " + actual);
    }
  }
}
