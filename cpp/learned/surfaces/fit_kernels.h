// The sweeps that carry each cell's moments along the links, and the fits that they give.
#pragma once

#include "common/isa.h"
#include "common/tile.h"

namespace depthmend::learned {

// The columns that are swept together.
constexpr int kFitStrip = 4;

// The channels that take the place of a row's moments.
enum FitChannel {
  kSupport,  // the total weight of the widest fit
  // Then three for each candidate: the way to it from the cell's level, and its two slopes.
  kFirstCandidate
};

struct FitRow {
  const float* levels;  // to be divided by the ripple
  const float* weights;
  float* links[2];  // to the right and down: one for each fit, cell by cell
  float* moments;
  Channels fits;  // in the memory of the moments
};

struct FitGrid {
  const FitRow* rows;
  int width;
  int height;
  float per_ripple;
};

// The first is for the first degree. `scratch` holds the moments of a row, or those of a strip.
struct FitKernels {
  struct Steps {
    void (*start_row)(const FitGrid& grid, int y, float* scratch);
    void (*sweep_strip)(const FitGrid& grid, int x, float* scratch);
    void (*finish_row)(const FitGrid& grid, int y, float* scratch);
    int floats;  // of a cell's moments
  } degrees[2];
};

const FitKernels& fit_kernels(Baseline);
const FitKernels& fit_kernels(Avx2);
const FitKernels& fit_kernels(Avx512);

}  // namespace depthmend::learned
