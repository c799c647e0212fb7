package io.github.depthmend.internal;

/** The API's {@code InstructionSet}. */
public enum Isa {
  AUTO,
  BASELINE,
  AVX2,
  AVX512,
  NEON
}
