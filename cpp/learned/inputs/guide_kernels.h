// Turns the guide's bytes into brightness and two differences of colours.
#pragma once

#include <cstdint>

#include "common/resample.h"

namespace depthmend::learned {

// Grey, or interleaved RGB.
struct GuideBytes {
  const uint8_t* first;
  ptrdiff_t stride;
  int channels;
};

struct GuideKernels {
  // The first `count` pixels of the first row.
  void (*read)(const GuideBytes& in, int count, float* const* out);
  // The means of 2 x 2 of the first `count` pixels of the first two rows.
  void (*halve)(const GuideBytes& in, int count, float* const* out);
  // Row y on a coarser grid. `scratch` holds a float for each byte of a row, and a block more.
  void (*reduce)(const GuideBytes& in, const Axis& across, const Axis& down, int y, float* scratch,
                 float* const* out);
};

const GuideKernels& guide_kernels(Baseline);
const GuideKernels& guide_kernels(Avx2);
const GuideKernels& guide_kernels(Avx512);

}  // namespace depthmend::learned
