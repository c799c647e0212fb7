// Brings the samples to the guide's grid, and from their own units to levels.
#pragma once

#include <deque>
#include <vector>

#include "common/job.h"
#include "common/resample.h"

namespace depthmend::paper {

struct Units {
  double level;  // 1/255 of the depth range
  double floor;  // the least value that a result may have
};

class Start {
 public:
  // Shapes and sets D0 and its confidence.
  Units enlarge(Job& job, Plane& initial, Plane& confidence);

 private:
  // The values times `cover`, the valid share of each pixel.
  struct Layer {
    Plane sums;
    Plane cover;
    Plane coarse;
  };

  Units measure(const Job& job);
  void fill_holes(Job& job);
  void push_pull(Job& job, size_t depth);

  std::vector<float> sizes_;
  Plane confidence_;
  std::deque<Layer> layers_{1};
  Resampler resampler_;
};

}  // namespace depthmend::paper
