// What a frame's statistics and sizes mean for the work on each grid.
#pragma once

#include "learned/model/model.h"
#include "measurement/statistics.h"

namespace depthmend::learned {

struct Facts {
  measurement::Statistics stats;
  Size base;  // the first pass's grid: the samples', or that of their bins
  Size guide;

  double ratio() const { return 1.0 * guide.width / base.width; }

  // `source` is the grid whose distance from the guide's matters: a pass's own, or the finish's
  // start.
  Conditions conditions(Size grid, Size source) const;

  // `by_lag` is what the ripples are between cells 1, 2 and 4 apart.
  Conditions surface_conditions(double ripple, const std::array<double, 3>& by_lag) const;

  // From levels to units of the guide's noise on a grid.
  float colour_scale(Size grid) const;

  // The bend up to which an estimate on this grid needs no more than a bilinear enlargement.
  float plain_bend(Size grid) const;
};

}  // namespace depthmend::learned
