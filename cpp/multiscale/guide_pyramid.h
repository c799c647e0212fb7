// The guide, as luma and chroma, averaged down to each level's grid.
#pragma once

#include <deque>
#include <vector>

#include "multiscale/schedule.h"
#include "multiscale/workspace.h"

namespace depthmend::multiscale {

class GuidePyramid {
 public:
  // Makes every grid of `levels` but the guide's own.
  void build(Job& job, const std::vector<Level>& levels);

  // At the guide's own size, only the region is converted: most of it is never read.
  const ColorPlanes& at(const Job& job, Size size, const Region& region);

 private:
  struct Layer {
    Size size;
    ColorPlanes planes;
    Resampler reduce;
  };

  void reduce_bytes(const Job& job, Layer& layer);

  std::deque<Layer> layers_;  // finest first
  ColorPlanes full_;
  Plane sums_;  // three rows for each thread
};

}  // namespace depthmend::multiscale
