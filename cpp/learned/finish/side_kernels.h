// Finds the few pixels of a result that are in the air, and the ways down from them.
#pragma once

#include <cstdint>

#include "common/isa.h"

namespace depthmend::learned {

// A pixel is in the air if it is further from both the lowest and the highest of its 3 x 3 than
// `share` of its value, and than a unit.
struct Steepness {
  float share;
  float unit;
  bool inverse;  // whether the unit is to be multiplied by the value squared
};

// The places of the lowest and the highest, from 0 to 8, in the low and the high four bits. They
// differ, so 0 is left for a pixel on a surface.
using Ways = uint8_t;

struct SideKernels {
  // For each block of a row whose mark is not 0, writes the ways, and a bit for each pixel in the
  // air. The three rows have no padding.
  void (*survey)(const float* const* rows, int width, Steepness rule, const uint32_t* marks,
                 uint32_t* airborne, Ways* ways);
};

const SideKernels& side_kernels(Baseline);
const SideKernels& side_kernels(Avx2);
const SideKernels& side_kernels(Avx512);

}  // namespace depthmend::learned
