// The constants that follow from a frame's statistics and a grid.
#pragma once

#include "learned/bound_layer.h"
#include "learned/pixel_kernels.h"
#include "learned/statistics.h"

namespace depthmend::learned {

// `source` is the grid that the network looks at, which only for the finish is not `grid`.
Conditions conditions_of(const Job& job, const Statistics& stats, Size grid, Size source);

// The same for the surface pass. `by_lag` has the ripples between cells 1, 2 and 4 apart.
Conditions surface_conditions(const Job& job, const Statistics& stats, double ripple,
                              const std::array<double, 3>& by_lag);

// What makes a change of colour of 1 about the least that means something.
float colour_scale(const Job& job, const Statistics& stats, Size grid);

// Up to this bend, a pixel of the grid keeps its interpolated depth when it is enlarged.
float plain_bend(const Job& job, const Statistics& stats, Size grid);

Scale scale_of(const Statistics& stats);

}  // namespace depthmend::learned
