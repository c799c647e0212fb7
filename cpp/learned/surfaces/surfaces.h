// The surface pass: each cell fits a plane or a quadric through all of its own surface, and the
// pixels move onto those. docs/method.md gives the equations.
#pragma once

#include <vector>

#include "learned/passes/workspace.h"
#include "learned/surfaces/cells.h"
#include "learned/surfaces/fit_kernels.h"
#include "learned/surfaces/surface_kernels.h"

namespace depthmend::learned {

class Surfaces {
 public:
  explicit Surfaces(Workspace& workspace) : workspace_(workspace) {}

  // `estimate` is on the base grid, which is `grid`.
  void run(Job& job, const Facts& facts, const SurfaceModel& model, const Samples& samples,
           const Grid& grid, Estimate& estimate);

 private:
  class Linking;
  class Choosing;

  void lay_out_rows(const Job& job, const FitKernels::Steps& steps);
  void predict(const Job& job, const UNet& network, Pixels& pixels);
  void fit(const Job& job, const FitKernels::Steps& steps);
  void move_pixels(const Job& job, const Facts& facts, Estimate& estimate);
  CellTile cell_tile(const Tile& tile);
  Channels proposals(int y);

  Workspace& workspace_;
  const CellKernels* cell_kernels_ = nullptr;
  const SurfaceKernels* kernels_ = nullptr;
  int candidates_ = 0;
  Cells cells_;
  Plane decisions_;
  std::vector<FitRow> rows_;
  Plane no_proposals_;
  Plane scratch_;  // a row for each thread
};

}  // namespace depthmend::learned
