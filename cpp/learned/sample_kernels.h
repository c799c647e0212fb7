// The loops over all of a frame's samples.
#pragma once

#include "common/isa.h"
#include "common/sample_row.h"

namespace depthmend::learned {

struct Census {
  int valid;
  float lowest;
  float highest;
};

// A sample v becomes (v - centre) * scale, or the same of 1 / v.
struct Normalisation {
  bool inverse;
  double centre;
  double scale;
};

// Sums over a row's valid samples: of 1, the column x and the value v, and of their products.
struct RowMoments {
  double n, x, v, xx, xv, vv;
};

// A plane's heights along a row.
struct Ramp {
  float start;
  float slope;
};

// A row of the pyramid that fills holes. `sums` are values times weights.
struct PooledRow {
  float* sums;
  float* weights;
  float* reach;
};

// The first two take the caller's rows. The others work on whole vectors.
struct SampleKernels {
  Census (*count)(const SampleRow& in);
  // Holes become 0 in both.
  RowMoments (*normalise)(const SampleRow& in, const Normalisation& rule, float* values,
                          float* confidence);
  // Each valid sample gets the weight 1, and loses the ramp.
  void (*level)(const float* values, const float* confidence, Ramp ramp, int count,
                const PooledRow& out);
  // Turns the means of four into sums of a weight of at most 1.
  void (*pool)(int count, const PooledRow& row);
  // Makes up the weight with a guess from the coarser grid, whose reach is in the row already.
  void (*top_up)(const float* guess, int count, const PooledRow& row);
  // Puts the guesses into the holes, with the ramp.
  void (*fill)(const PooledRow& row, Ramp ramp, int count, float* values);
};

const SampleKernels& sample_kernels(Baseline);
const SampleKernels& sample_kernels(Avx2);
const SampleKernels& sample_kernels(Avx512);

}  // namespace depthmend::learned
