// What one step of the method hands to the next.
#pragma once

#include "common/plane.h"
#include "common/tile.h"
#include "learned/model/layout.h"

namespace depthmend::learned {

// In units, on the grid of the last pass.
struct Estimate {
  Plane depth;
  Plane log_bound;
  Plane log_bandwidth;  // of every second pixel across and down
  Plane hints;          // after the binned pass: kHints rows for each of the others'

  Channels hints_at(int y) { return {hints.row(y * kHints), hints.stride()}; }
};

}  // namespace depthmend::learned
