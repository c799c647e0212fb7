// Floats as a camera's 16-bit samples.
#pragma once

#include <cstdint>

#include "common/isa.h"

namespace depthmend::output {

struct RoundingKernels {
  // Holds values to 1 to 65535, and gives 0 for NaN.
  void (*round_to_shorts)(const float* in, int count, uint16_t* out);
};

const RoundingKernels& rounding_kernels(Baseline);
const RoundingKernels& rounding_kernels(Avx2);
const RoundingKernels& rounding_kernels(Avx512);

}  // namespace depthmend::output
