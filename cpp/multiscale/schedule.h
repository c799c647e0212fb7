// The list of solves that restores a frame, from the coarsest grid to the guide's.
#pragma once

#include <vector>

#include "multiscale/fitted.h"
#include "multiscale/grid.h"
#include "multiscale/statistics.h"

namespace depthmend::multiscale {

struct Offset {
  int dx;
  int dy;
};

struct Level {
  Stage stage;
  Size size;
  double factor;                // its pixels across one sample
  std::vector<Offset> stencil;  // half of a symmetric one; an even number of links
  int iterations;
  int steps;         // of the solver, in each iteration
  double tolerance;  // ends a solve early
  double min_step;   // pixels with no step this high nearby are left alone; 0 solves all
  Constants constants;
};

// `fill_sizes` are the grids below the sensor's that still have holes, finest first.
std::vector<Level> plan_levels(const Job& job, const Statistics& stats,
                               const std::vector<Size>& fill_sizes);

}  // namespace depthmend::multiscale
