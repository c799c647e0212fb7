package io.github.depthmend.internal.jni;

import io.github.depthmend.InstructionSet;
import io.github.depthmend.internal.Engine;
import io.github.depthmend.internal.Motion;
import io.github.depthmend.internal.Problem;
import io.github.depthmend.internal.Projection;
import io.github.depthmend.internal.Solution;
import io.github.depthmend.internal.jni.generated.Depthmend;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The way in to the native library, which the first use of this class loads. */
public final class NativeEngine implements Engine {
  private static final Optional<String> LOAD_FAILURE = load();
  private static final Cleaner CLEANER = Cleaner.create();

  private final NativeRestorer restorer = new NativeRestorer();
  private final Cleaner.Cleanable cleanable = CLEANER.register(this, restorer::free);
  private boolean closed;

  private NativeEngine() {}

  private static Optional<String> load() {
    try {
      LibraryLoader.load();
      SelfTest.run();
      return Optional.empty();
    } catch (LoadFailure e) {
      return Optional.of(e.explanation());
    } catch (LinkageError | RuntimeException e) {
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof IllegalCallerException) {
          return Optional.of(
              "This JVM denies native access. Start it with --enable-native-access=ALL-UNNAMED, or on"
                  + " the module path with"
                  + " --enable-native-access=io.github.depthmend,org.bytedeco.javacpp.");
        }
      }
      return Optional.of(
          "Its binding failed with "
              + e
              + ". Check that JavaCPP is present, that depthmend's jars"
              + " are all of one version, and that neither is relocated by shading.");
    }
  }

  /** {@return why the native library did not load and how to fix it, or empty if it did} */
  public static Optional<String> loadFailure() {
    return LOAD_FAILURE;
  }

  /** {@return the instruction sets that run here, narrowest first; none if it did not load} */
  public static List<InstructionSet> instructionSets() {
    if (LOAD_FAILURE.isPresent()) {
      return List.of();
    }
    return Arrays.stream(InstructionSet.values())
        .filter(set -> set != InstructionSet.AUTO)
        .filter(set -> Depthmend.depthmend_supports(NativeOptions.code(set)) != 0)
        .toList();
  }

  /** {@return a new engine; call it only if the library loaded} */
  public static Engine create() {
    if (LOAD_FAILURE.isPresent()) {
      throw new IllegalStateException(LOAD_FAILURE.get());
    }
    return new NativeEngine();
  }

  @Override
  public Solution restore(Problem problem, DoubleConsumer progress) {
    return whileOpen(() -> restorer.restore(problem, progress));
  }

  @Override
  public Solution restoreNext(Problem problem, @Nullable Motion motion, DoubleConsumer progress) {
    return whileOpen(() -> restorer.restoreNext(problem, motion, progress));
  }

  @Override
  public void reset() {
    run(restorer::reset);
  }

  @Override
  public void register(
      Problem problem, Projection projection, float[] samples, float[] confidence) {
    run(() -> restorer.register(problem, projection, samples, confidence));
  }

  private void run(Runnable call) {
    whileOpen(
        () -> {
          call.run();
          return this;
        });
  }

  private <T> T whileOpen(Supplier<T> call) {
    if (closed) {
      throw new IllegalStateException("This engine is closed.");
    }
    try {
      return call.get();
    } finally {
      // Otherwise the cleaner could free the memory during the call.
      Reference.reachabilityFence(this);
    }
  }

  @Override
  public void close() {
    closed = true;
    cleanable.clean();
  }
}
