// The samples as the passes take them: in units, and with a first guess in the holes.
#pragma once

#include "common/job.h"
#include "measurement/statistics.h"

namespace depthmend::learned {

struct Samples {
  Plane values;
  Plane confidence;  // 0 in the holes

  void reuse(Size size) {
    values.reuse(size);
    confidence.reuse(size);
  }
};

// The job's own, with 0 in the holes. `depth` gets a copy of their values.
void read_samples(const Job& job, const measurement::Statistics& stats, Samples& samples,
                  Plane& depth);

// Whether `read_bins` loses little of this frame, and the detail can reach the guide's grid.
bool suits_bins(const Job& job, const measurement::Statistics& stats);

// The samples, and one bin for each 2 x 2 of them. `sides` gets the depth of one side of any step
// in a bin, and the bin's value leans from that towards the other side.
void read_bins(const Job& job, const measurement::Statistics& stats, Samples& samples,
               Samples& bins, Plane& sides);

}  // namespace depthmend::learned
