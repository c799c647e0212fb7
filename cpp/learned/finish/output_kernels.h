// From units back to the samples' own. These write nothing past `count`.
#pragma once

#include "common/isa.h"
#include "measurement/scale.h"

namespace depthmend::learned {

struct OutputKernels {
  void (*restore_depth)(const measurement::Scale& scale, const float* depth, int count, float* out);
  // The same for a width around each depth, from its logarithm.
  void (*restore_width)(const measurement::Scale& scale, const float* depth, const float* log_width,
                        int count, float* out);
};

const OutputKernels& output_kernels(Baseline);
const OutputKernels& output_kernels(Avx2);
const OutputKernels& output_kernels(Avx512);

}  // namespace depthmend::learned
