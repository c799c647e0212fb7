// Rules that follow the passes at the guide's size, so that these cases do not rest on a network.
#pragma once

#include "learned/finish/guard_kernels.h"
#include "learned/inputs/samples.h"

namespace depthmend::learned {

class Guards {
 public:
  // `planarity` is what the first guess found.
  Guards(const Job& job, const Samples& samples, const measurement::Statistics& stats,
         double planarity);

  // Corrects row y of the result, in units.
  void apply(int y, float* depth) const;

 private:
  void keep_exact_samples(int y, float* depth) const;
  void keep_thin_obstacles(int y, float* depth) const;

  const GuardKernels& kernels_;
  const Samples& samples_;
  float exactness_;
  float planarity_;
};

}  // namespace depthmend::learned
