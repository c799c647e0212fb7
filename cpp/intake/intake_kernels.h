// Reads rows of the caller's own types into those that the methods take.
#pragma once

#include <cstdint>

#include "common/isa.h"

namespace depthmend::intake {

// Samples are compared by rank: the bits of their magnitude, with their sign. Unlike floats in a
// parallel loop, ranks tell a denormal from 0.
struct Validity {
  int32_t lowest;
  int32_t highest;
  const int32_t* markers;
  int marker_count;
};

struct Census {
  int64_t missing;
  // The ranks of the two largest positive values, or 0.
  int32_t top;
  int32_t next;

  [[gnu::always_inline]] void note(int32_t rank) {
    if (rank <= next || rank == top) return;
    next = rank < top ? rank : top;
    top = rank < top ? top : rank;
  }

  [[gnu::always_inline]] Census operator+(Census other) const {
    other.missing += missing;
    other.note(top);
    other.note(next);
    return other;
  }
};

struct IntakeKernels {
  // Gives floats, with NaN for what is missing. `weights`, which may be null, and `out` are rows of
  // planes.
  Census (*read_samples)(const void* in, int32_t format, int count, const Validity& validity,
                         const float* weights, float* out);
  // Gives RGB from BGR, RGBA or BGRA.
  void (*read_colours)(const uint8_t* in, int32_t format, int count, uint8_t* out);
};

const IntakeKernels& intake_kernels(Baseline);
const IntakeKernels& intake_kernels(Avx2);
const IntakeKernels& intake_kernels(Avx512);

}  // namespace depthmend::intake
