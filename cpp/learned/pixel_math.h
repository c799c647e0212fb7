// What the pixel kernels of a pass and of the finish share. Include it only from kernel files.
#pragma once

#include "common/vector_math.h"
#include "learned/pixel_kernels.h"

namespace depthmend::learned {

using namespace simd;

// It also turns NaN into `low`, so that no model's weights can make a result that is not finite.
DEPTHMEND_INLINE Floats clamp(Floats x, float low, float high) {
  return min(max(x, splat(low)), splat(high));
}

DEPTHMEND_INLINE Floats limited_exp(Floats x) {
  constexpr float kLog2E = 1.44269504F;
  return exp2(clamp(x, -16, 16) * kLog2E);
}

DEPTHMEND_INLINE Floats sigmoid(Floats x) { return 1 / (1 + limited_exp(-x)); }

DEPTHMEND_INLINE Floats tanh(Floats x) { return 2 * sigmoid(2 * x) - 1; }

// A quarter of log2(1 + |x|) with x's sign, linear between powers of two: the bits of a float.
DEPTHMEND_INLINE Floats squash(Floats x) {
  const Floats size = to_floats(reinterpret<Ints>(abs(x) + 1) - 0x3f800000) * 0x1p-25F;
  return reinterpret<Floats>(reinterpret<Ints>(size) | (reinterpret<Ints>(x) & INT32_MIN));
}

DEPTHMEND_INLINE Floats at(const Window& window, int x, int dx = 0, int dy = 0) {
  return load(window.rows[2 + dy] + x + dx);
}

}  // namespace depthmend::learned
