// Reads a row of the caller's samples as vectors. Include it only from kernel files.
#pragma once

#include "common/sample_row.h"
#include "common/simd.h"

namespace depthmend::simd {

// Calls `body(x, values, confidence)` for each vector. Past the row's end there are holes.
template <typename Body>
DEPTHMEND_INLINE void for_samples(const SampleRow& row, Body body) {
  const SampleRow in = row;
  const auto is_valid = [&](Floats value) { return (value >= in.least) & (value <= FLT_MAX); };
  int x = 0;
  for (; in.weights == nullptr && x + kLanes <= in.count; x += kLanes) {
    const Floats value = load(in.values + x);
    body(x, value, keep(is_valid(value), splat(1)));
  }
  for (; x < in.count; x += kLanes) {
    const int left = in.count - x;
    const Floats value = load_first(in.values + x, left);
    const Floats weight = in.weights != nullptr ? load_first(in.weights + x, left)
                                                : keep(lane_indices() < left, splat(1));
    body(x, value, keep(is_valid(value) & (weight >= FLT_MIN), min(weight, splat(1))));
  }
}

}  // namespace depthmend::simd
