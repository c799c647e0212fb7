// The steps of the pyramid that fills holes.
#pragma once

#include "common/isa.h"

namespace depthmend::learned {

// Sums over a row's valid samples: of 1, the column x and the value v, and of their products.
struct RowMoments {
  double n, x, v, xx, xv, vv;
};

// A plane's heights along a row.
struct Ramp {
  float start;
  float slope;
};

// A row of the pyramid. `sums` are values times weights.
struct PooledRow {
  float* sums;
  float* weights;
  float* reach;
};

// All but the first work on whole vectors.
struct GuessKernels {
  // The values are 0 in the holes.
  RowMoments (*sum)(const float* values, const float* confidence, int count);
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

const GuessKernels& guess_kernels(Baseline);
const GuessKernels& guess_kernels(Avx2);
const GuessKernels& guess_kernels(Avx512);

}  // namespace depthmend::learned
