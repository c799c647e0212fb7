// Registration moves an outline by up to half a sample, as a footprint may straddle it. So a sample
// on an outline changes sides if the guide plainly shows the other side's colour there.
#pragma once

#include <vector>

#include "common/job.h"
#include "registration/drawing.h"

namespace depthmend::registration {

// Keeps its working memory between frames.
class Outlines {
 public:
  // Writes all depths to `snapped`: in place, an outline could creep along. It reads up to a block
  // past the drawing's end.
  void snap(const Job& job, const Drawing& drawing, float* snapped);

 private:
  class Snapper;

  // The guide's pixel at the centre of each sample.
  std::vector<int> columns_;
  std::vector<int> rows_;
};

}  // namespace depthmend::registration
