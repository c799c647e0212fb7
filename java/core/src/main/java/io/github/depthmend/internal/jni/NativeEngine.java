package io.github.depthmend.internal.jni;

import io.github.depthmend.InstructionSet;
import io.github.depthmend.internal.Engine;
import java.util.List;
import java.util.Optional;

/** The way in to the native library. */
public final class NativeEngine {
  private NativeEngine() {}

  /** {@return why the native library did not load and how to fix it, or empty if it did} */
  public static Optional<String> loadFailure() {
    return Optional.of("This build has no native binding.");
  }

  /** {@return the instruction sets that run here, narrowest first; none if it did not load} */
  public static List<InstructionSet> instructionSets() {
    return List.of();
  }

  /** {@return a new engine; call it only if the library loaded} */
  public static Engine create() {
    return Optional.<Engine>empty().orElseThrow();
  }
}
