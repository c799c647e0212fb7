package io.github.depthmend;

import io.github.depthmend.internal.jni.NativeEngine;
import java.util.List;
import java.util.Optional;

/** What the native back end can do on this machine. The first call loads its library. */
public final class NativeSupport {
  private NativeSupport() {}

  /** {@return whether the native library loaded and passed its self-test} */
  public static boolean isAvailable() {
    return loadFailure().isEmpty();
  }

  /** {@return why the native library did not load and how to fix it, or empty if it did} */
  public static Optional<String> loadFailure() {
    return NativeEngine.loadFailure();
  }

  /** {@return the instruction sets that run here; the last one is the default} */
  public static List<InstructionSet> instructionSets() {
    return NativeEngine.instructionSets();
  }
}
