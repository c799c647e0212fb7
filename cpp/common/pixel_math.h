// Limited functions, and windows as vectors. Include it only from kernel files.
#pragma once

#include "common/vector_math.h"
#include "common/window.h"

namespace depthmend::simd {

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

// A quarter of log2(1 + x), linear between powers of two: the bits of a float. For x from 0 on.
DEPTHMEND_INLINE Floats squash_size(Floats x) {
  return to_floats(reinterpret<Ints>(reinterpret<Words>(x + 1) - 0x3f800000)) * 0x1p-25F;
}

// The same of |x|, with x's sign.
DEPTHMEND_INLINE Floats squash(Floats x) {
  return reinterpret<Floats>(reinterpret<Ints>(squash_size(abs(x))) |
                             (reinterpret<Ints>(x) & INT32_MIN));
}

DEPTHMEND_INLINE Floats at(const Window& window, int x, int dx = 0, int dy = 0) {
  return load(window.rows[2 + dy] + x + dx);
}

}  // namespace depthmend::simd
