// What one step of the method hands to the next.
#pragma once

#include "common/plane.h"

namespace depthmend::learned {

// In units, on the grid of the last pass.
struct Estimate {
  Plane depth;
  Plane log_bound;
  Plane log_bandwidth;  // of every second pixel across and down
};

}  // namespace depthmend::learned
