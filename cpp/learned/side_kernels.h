// Finds the few pixels of a result that may be in the air.
#pragma once

#include <cstdint>

#include "common/isa.h"

namespace depthmend::learned {

struct SideKernels {
  // Sets the bits of at least those pixels that are further than `share` of their value from both
  // the lowest and the highest of 3 x 3, and clears the others. The three rows have no padding.
  void (*mark_steep)(const float* const* rows, int width, float share, uint32_t* bits);
};

const SideKernels& side_kernels(Baseline);
const SideKernels& side_kernels(Avx2);
const SideKernels& side_kernels(Avx512);

}  // namespace depthmend::learned
