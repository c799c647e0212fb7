// What the surface pass's kernels share. Include it only from kernel files.
#pragma once

#include "common/pixel_math.h"
#include "common/shuffles.h"
#include "learned/model/layout.h"

namespace depthmend::learned {

using namespace simd;

// Of a cell's pixels, from its centre.
constexpr float kPlaces[kCell] = {-0.375F, -0.125F, 0.125F, 0.375F};

DEPTHMEND_INLINE Floats soft(Floats x) { return 2 * squash(2 * x); }

DEPTHMEND_INLINE Floats stretch_of(Floats depth, float bend) {
  return max(1 + bend * depth, splat(0.02F));
}

// One row of kLanes cells, as a vector for each place in the cell. Only `pixels` are there.
DEPTHMEND_INLINE void load_places(const float* row, int pixels, Floats (&out)[kCell]) {
  Floats in[kCell];
#pragma GCC unroll 4
  for (int i = 0; i < kCell; ++i) in[i] = i * kLanes < pixels ? load(row + i * kLanes) : Floats{};
  const Floats even[] = {shuffle<EverySecond<0>>(in[0], in[1]),
                         shuffle<EverySecond<0>>(in[2], in[3])};
  const Floats odd[] = {shuffle<EverySecond<1>>(in[0], in[1]),
                        shuffle<EverySecond<1>>(in[2], in[3])};
  out[0] = shuffle<EverySecond<0>>(even[0], even[1]);
  out[1] = shuffle<EverySecond<0>>(odd[0], odd[1]);
  out[2] = shuffle<EverySecond<1>>(even[0], even[1]);
  out[3] = shuffle<EverySecond<1>>(odd[0], odd[1]);
}

DEPTHMEND_INLINE void store_places(float* row, int pixels, const Floats (&in)[kCell]) {
  if (pixels >= kCell * kLanes) return store_fours(row, in);
  float all[kCell * kLanes];
  store_fours(all, in);
  std::memcpy(row, all, pixels * sizeof(float));
}

}  // namespace depthmend::learned
