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
    return NativeEngine.instructionSets().stream()
        .map(isa -> Translation.twin(isa, InstructionSet.class))
        .toList();
  }

  /**
   * {@return the threads that a restorer has unless its options say otherwise} That is {@code
   * OMP_NUM_THREADS} if it is set, and otherwise the processors that the JVM sees.
   */
  public static int defaultThreads() {
    // Of a list, the first number is for the outermost level.
    String first = String.valueOf(System.getenv("OMP_NUM_THREADS")).split(",", 2)[0].strip();
    // Unlike OpenMP's own default, the JVM's honours a container's quota.
    return Math.min(
        1024,
        first.matches("0*[1-9][0-9]{0,8}")
            ? Integer.parseInt(first)
            : Runtime.getRuntime().availableProcessors());
  }
}
