// Rows of flags for the samples that are known.
#pragma once

#include <cstdint>

#include "common/isa.h"
#include "common/sample_row.h"

namespace depthmend::trust {

struct FlagKernels {
  // Writes 1 for each sample that was measured, and 0 for the others. Returns how many are 1.
  int (*flag_measured)(SampleRow samples, uint8_t* flags);
  // One bit for each of up to 64 flags that differs from the other row's.
  uint64_t (*differences)(const uint8_t* flags, const uint8_t* others, int count);
};

const FlagKernels& flag_kernels(Baseline);
const FlagKernels& flag_kernels(Avx2);
const FlagKernels& flag_kernels(Avx512);

}  // namespace depthmend::trust
