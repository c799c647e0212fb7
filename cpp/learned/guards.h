// Rules that follow the passes at the guide's size, so that these cases do not rest on a network.
#pragma once

#include "learned/samples.h"

namespace depthmend::learned {

class Guards {
 public:
  Guards(const Samples& samples, const Statistics& stats);

  // Corrects row y of the result, in units.
  void apply(int y, float* depth) const;

 private:
  void keep_exact_samples(int y, float* depth) const;
  void keep_thin_obstacles(int y, float* depth) const;

  const Samples& samples_;
  float exactness_;
  float planarity_;
};

}  // namespace depthmend::learned
