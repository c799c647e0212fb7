// From the caller's samples to units, and from those to bins.
#pragma once

#include "common/isa.h"
#include "common/sample_row.h"

namespace depthmend::learned {

// A sample v becomes v - median, or (median - v) / v, times both factors.
struct Normalisation {
  bool inverse;
  float median;
  float factors[2];
};

// In units. A bin takes no mean of samples that are further apart.
constexpr float kSameSide = 8;

struct SampleLine {
  float* values;
  float* confidence;
};

// Both write whole vectors, with 0 in the holes.
struct SampleKernels {
  void (*normalise)(const SampleRow& in, const Normalisation& rule, SampleLine out);
  void (*bin)(SampleLine upper, SampleLine lower, int samples, SampleLine out, float* sides);
};

const SampleKernels& sample_kernels(Baseline);
const SampleKernels& sample_kernels(Avx2);
const SampleKernels& sample_kernels(Avx512);

}  // namespace depthmend::learned
