// What lies around each pixel, found on a grid a quarter the size of a pass's.
#pragma once

#include "common/job.h"
#include "common/resample.h"

namespace depthmend::learned {

class Surroundings {
 public:
  enum Part { kSlopeAcross, kSlopeDown, kMeanDepth, kMeanLuma, kParts };

  // The axes belong to one grid, so that they are made once. The planes are shared by all.
  struct Axes {
    Resampler down;
    Resampler up;
  };

  void measure(const Job& job, Axes& axes, const Plane& depth, const Plane& luma);
  const Plane& operator[](int part) const { return parts_[part]; }

 private:
  enum Raw { kDepth, kLuma, kRiseAcross, kWeightAcross, kRiseDown, kWeightDown, kRaws };

  void weigh_slopes(int y);

  Plane raw_[kRaws];
  Plane parts_[kParts];
};

}  // namespace depthmend::learned
