package io.github.depthmend;

/** The vector instructions that the native back end uses. */
public enum InstructionSet {
  /** The widest that the processor runs. */
  AUTO,
  /** x86-64 with SSE2. */
  BASELINE,
  /** AVX2 with FMA. */
  AVX2,
  /** AVX-512 F, DQ, BW and VL. */
  AVX512,
  /** 64-bit ARM. */
  NEON
}
