// An estimate as the surface pass sees it: in cells of 4 x 4 pixels, with the size of its ripples.
#pragma once

#include <vector>

#include "learned/inputs/facts.h"
#include "learned/inputs/grids.h"
#include "learned/inputs/samples.h"
#include "learned/passes/estimate.h"
#include "learned/surfaces/cell_kernels.h"

namespace depthmend::learned {

// Only whole cells count, so up to three rows and columns of pixels lie in none.
class Cells {
 public:
  Gauge gauge{};
  CellGrid grid{};
  Conditions conditions{};

  Size size() const { return {grid.width, grid.height}; }

  // Returns false if the samples are too few or too sparse to show their ripples.
  bool measure(const Job& job, const Facts& facts, const Samples& samples, const Grid& sensor_grid,
               const Estimate& estimate);

 private:
  using Ripples = std::array<double, 3>;  // between cells 1, 2 and 4 apart

  bool measure_ripples(const Job& job, Ripples& ripples);

  Plane channels_;
  measurement::Scratches scratches_;
};

}  // namespace depthmend::learned
