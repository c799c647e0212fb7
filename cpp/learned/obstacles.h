// A guard against the worst mistake that a network can make for a robot.
#pragma once

#include "learned/samples.h"

namespace depthmend::learned {

// Puts back the samples of any line, one or two wide, that lies well before both its sides and that
// `depth` has lost. It must be on the sensor's grid.
void keep_thin_obstacles(const Job& job, const Samples& samples, Plane& depth);

}  // namespace depthmend::learned
