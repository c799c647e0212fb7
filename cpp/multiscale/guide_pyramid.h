// The guide, as luma and chroma, averaged down to each level's grid.
#pragma once

#include <deque>
#include <vector>

#include "multiscale/schedule.h"
#include "multiscale/workspace.h"

namespace depthmend::multiscale {

struct GuideKernels;

const GuideKernels& guide_kernels_for(const Job& job);

class GuidePyramid {
 public:
  // Makes the coarsest grid and those of `levels`, except for the guide's own.
  void build(Job& job, Size coarsest, const std::vector<Level>& levels);

  // At the guide's own size, only the region is converted: most of it is never read.
  const ColorPlanes& at(const Job& job, Size size, const Region& region);

 private:
  struct Layer {
    Size size;
    ColorPlanes planes;
    Resampler reduce;
  };

  const ColorPlanes& reduced(Size size) const;
  void reduce_bytes(const Job& job, Layer& layer);

  std::deque<Layer> layers_;  // finest first
  ColorPlanes full_;
  Plane sums_;  // three rows for each thread
};

}  // namespace depthmend::multiscale
