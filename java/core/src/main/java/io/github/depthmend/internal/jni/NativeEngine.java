package io.github.depthmend.internal.jni;

import io.github.depthmend.internal.Engine;
import io.github.depthmend.internal.Frame;
import io.github.depthmend.internal.Isa;
import io.github.depthmend.internal.MethodOptions;
import io.github.depthmend.internal.Outcome;
import io.github.depthmend.internal.StepOptions;
import io.github.depthmend.internal.Targets;
import io.github.depthmend.internal.jni.generated.Depthmend;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;

/** The way in to the native library, which the first use of this class loads. */
public final class NativeEngine implements Engine {
  private static final Optional<String> LOAD_FAILURE = load();
  private static final Cleaner CLEANER = Cleaner.create();

  private final NativeRestorer restorer;
  private final Cleaner.Cleanable cleanable;
  private boolean closed;

  private NativeEngine(NativeRestorer restorer) {
    this.restorer = restorer;
    cleanable = CLEANER.register(this, restorer::free);
  }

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
  public static List<Isa> instructionSets() {
    if (LOAD_FAILURE.isPresent()) {
      return List.of();
    }
    return Arrays.stream(Isa.values())
        .filter(set -> set != Isa.AUTO)
        .filter(set -> Depthmend.depthmend_supports(NativeOptions.code(set)) != 0)
        .toList();
  }

  /** {@return a new engine; call it only if the library loaded} */
  public static Engine create(MethodOptions options, StepOptions steps, boolean streaming) {
    if (LOAD_FAILURE.isPresent()) {
      throw new IllegalStateException(LOAD_FAILURE.get());
    }
    return new NativeEngine(new NativeRestorer(options, steps, streaming));
  }

  @Override
  public Outcome process(Frame frame, Targets targets, DoubleConsumer progress) {
    return whileOpen(() -> restorer.process(frame, targets, progress));
  }

  @Override
  public void reset() {
    whileOpen(
        () -> {
          restorer.reset();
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
