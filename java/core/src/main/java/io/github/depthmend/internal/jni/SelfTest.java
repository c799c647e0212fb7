package io.github.depthmend.internal.jni;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.depthmend.internal.Frame;
import io.github.depthmend.internal.Method;
import io.github.depthmend.internal.MethodOptions;
import io.github.depthmend.internal.StepOptions;
import io.github.depthmend.internal.Targets;
import io.github.depthmend.internal.jni.generated.Depthmend;
import io.github.depthmend.internal.pixels.Image;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;

/** Checks a library that has just been loaded, before any user's frame depends on it. */
final class SelfTest {
  private SelfTest() {}

  static void run() throws LoadFailure {
    requireSameVersion();
    requireFlatSurfaceToStayFlat();
  }

  private static void requireFlatSurfaceToStayFlat() throws LoadFailure {
    Image depth = Image.ofFloats(2, 2, new float[] {2, 2, 2, Float.NaN});
    Frame frame = new Frame(depth, null, null, 4, 4, null, false, null);
    float[] result = new float[16];
    NativeRestorer restorer =
        new NativeRestorer(MethodOptions.of(Method.FAST, false), StepOptions.DEFAULTS, false);
    try {
      restorer.process(frame, new Targets(Image.ofFloats(4, 4, result), null), fraction -> {});
      for (float value : result) {
        if (!(Math.abs(value - 2) < 0.01)) {
          throw new LoadFailure(
              "It failed its self-test, with " + value + " instead of 2. Please report this.");
        }
      }
    } finally {
      restorer.free();
    }
  }

  private static void requireSameVersion() throws LoadFailure {
    String expected = apiVersion();
    String found = Depthmend.depthmend_version().getString();
    if (!found.equals(expected)) {
      throw new LoadFailure(
          "It is version %s, but the Java API is %s. Use one version of all of depthmend's jars."
              .formatted(found, expected));
    }
  }

  private static String apiVersion() {
    try (InputStream in = SelfTest.class.getResourceAsStream("version.txt")) {
      Objects.requireNonNull(in, "depthmend's version.txt is missing");
      return new String(in.readAllBytes(), UTF_8).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
