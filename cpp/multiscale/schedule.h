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
  std::vector<Offset> stencil;  // half of a symmetric one; an even number of links
  int steps;                    // of the solver, in each iteration; with 0 the start is the result
  double tolerance;             // ends a solve early
  double min_step;              // pixels with no step this high nearby are left alone; 0 solves all
  int slope_rounds;
  bool votes;  // see vote.h
  std::vector<Constants> iterations;

  // For what is settled once, before the iterations.
  const Constants& constants() const { return iterations.front(); }

  // Of the links that are solved for, along either axis.
  int reach() const;
};

// `fill_sizes` are the grids below the sensor's that still have holes, finest first.
std::vector<Level> plan_levels(const Job& job, const Statistics& stats,
                               const std::vector<Size>& fill_sizes);

}  // namespace depthmend::multiscale
