package io.github.depthmend.internal.jni;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.depthmend.Options;
import io.github.depthmend.Preset;
import io.github.depthmend.internal.Plane;
import io.github.depthmend.internal.Problem;
import io.github.depthmend.internal.jni.generated.Depthmend;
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
    Options options = Options.of(Preset.FAST).withThreads(1);
    float[] samples = {2, 2, 2, Float.NaN};
    Problem problem = new Problem(options, 2, 2, samples, null, 4, 4, 1, new byte[16]);
    NativeRestorer restorer = new NativeRestorer();
    try {
      for (float value :
          new Plane(4, 4, restorer.restore(problem, fraction -> {}).depth()).toArray()) {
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
