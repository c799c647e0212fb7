// Brings the samples to the guide's grid, and from their own units to levels.
#pragma once

#include <vector>

#include "common/job.h"
#include "common/resample.h"

namespace depthmend::paper {

struct Units {
  double level;  // 1/255 of the depth range
  double floor;  // the least value that a result may have
};

bool has_holes(const Job& job);

class Start {
 public:
  // Shapes and sets D0 and its confidence. Holes start from the accurate preset's result.
  Units enlarge(Job& job, bool holes, Plane& initial, Plane& confidence);

 private:
  Units measure(const Job& job);
  void guess_samples(Job& job);

  std::vector<float> sizes_;
  Plane samples_;
  Plane confidence_;
  Resampler resampler_;
};

}  // namespace depthmend::paper
