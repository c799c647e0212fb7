// A finished result as the checks see it; docs/scanning.md describes them.
#pragma once

#include <algorithm>
#include <cmath>

#include "common/job.h"

namespace depthmend::trust {

// What is linear across the image of a plane. Its ratios are those of the depth.
inline float nearness(const Job& job, float value) {
  return job.options.quantity == DEPTHMEND_QUANTITY_DEPTH ? 1 / value : value;
}

inline int longer_side(const Job& job) {
  return std::max(job.frame.depth_width, job.frame.depth_height);
}

// The share of its distance by which a point may lie off a surface. A coarse sensor needs more,
// since a curved surface turns further from one of its samples to the next.
inline float tolerance(const Job& job) {
  return std::clamp(8.0F / static_cast<float>(longer_side(job)), 0.01F, 0.03F);
}

// Whether the restoration has left a sample, which is NaN if it is missing.
inline bool departs(float result, float sample, float tolerance) {
  return std::abs(result - sample) > tolerance * std::abs(result);
}

inline float sample_or_nan(const SampleRow& samples, int x) {
  return samples.confidence(x) > 0 ? samples.values[x] : NAN;
}

}  // namespace depthmend::trust
