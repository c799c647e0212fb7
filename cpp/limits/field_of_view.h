// What the depth sensor saw of the guide's view: the convex hull of its samples. No calibration
// says that a sensor's image is a hexagon or a disc, but the samples show it.
#pragma once

#include <vector>

#include "common/job.h"

namespace depthmend::limits {

// Keeps its working memory between frames.
class FieldOfView {
 public:
  // Returns the share of the result that it has cleared. The job has a sample that is not NaN.
  double clear_outside(const Job& job);

 private:
  void find_gaps(const Job& job);
  void make_convex(std::vector<double>& gaps, int none);

  // For each row of samples: those outside the hull at its left, and at its right.
  std::vector<double> left_;
  std::vector<double> right_;
  std::vector<int> corners_;
};

}  // namespace depthmend::limits
