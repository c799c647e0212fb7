// Finds the samples that a result has left far in front of itself.
#pragma once

#include "common/isa.h"

namespace depthmend::learned {

struct GuardedRow {
  const float* depth;
  const float* samples;
  const float* confidence;
  int width;
};

struct GuardKernels {
  // The first column from x on whose sample is over `step` nearer than the depth; else at least
  // the width. It reads whole vectors.
  int (*next_lost)(const GuardedRow& row, int x, float step);
};

const GuardKernels& guard_kernels(Baseline);
const GuardKernels& guard_kernels(Avx2);
const GuardKernels& guard_kernels(Avx512);

}  // namespace depthmend::learned
