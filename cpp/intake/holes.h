// Turns a frame's samples into floats, and its missing ones into NaN. That includes its largest
// value, where that is plainly no measurement: a sensor's mark for no depth, or a renderer's far
// plane. As a sample it would spread, and set the scale of everything else.
#pragma once

#include <vector>

#include "common/job.h"
#include "intake/intake_kernels.h"

namespace depthmend::intake {

// Keeps its working memory between frames.
class Holes {
 public:
  // Gives the job these samples, and its summary what was found. A far plane becomes infinity,
  // which is a hole to the methods but not to the limits. The job has its weights already.
  void find(Job& job, const depthmend_image& depth);

  Plane& samples() { return samples_; }

 private:
  Validity validity_of(const depthmend_options& options);
  // Returns how many there were.
  int64_t replace(const Job& job, float value, float with);

  Plane samples_;
  std::vector<int32_t> markers_;
};

}  // namespace depthmend::intake
