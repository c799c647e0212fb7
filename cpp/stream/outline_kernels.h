// Holds still outlines at the guide's size, where the history is kept on bins.
#pragma once

#include "common/isa.h"
#include "common/window.h"
#include "stream/conversion.h"

namespace depthmend::stream {

struct OutlineRow {
  Window now;
  Window shown;         // the last frame's result
  const float* anchor;  // a slow mean of the frames' own results, which leans to the usual side
  const float* calm;
  bool seasoned;  // until then, a calm may be a slow motion
  Conversion units;
  int count;
};

struct OutlineKernels {
  // Writes whole vectors.
  void (*hold)(const OutlineRow& in, float* shown, float* anchor);
};

const OutlineKernels& outline_kernels(Baseline);
const OutlineKernels& outline_kernels(Avx2);
const OutlineKernels& outline_kernels(Avx512);

}  // namespace depthmend::stream
