// Samples in the guide's view.
#pragma once

#include <cstddef>

#include "common/plane.h"

namespace depthmend::registration {

// In packed rows.
struct Drawing {
  float* depth;    // NaN in holes
  float* weights;  // null for all 1
  Size size;

  [[gnu::always_inline]] float* row(ptrdiff_t y) const { return depth + y * size.width; }
};

}  // namespace depthmend::registration
