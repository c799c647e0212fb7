// Turns a frame's confidence into weights from 0 to 1.
#pragma once

#include <array>

#include "common/job.h"

namespace depthmend::intake {

// Keeps its working memory between frames.
class Weights {
 public:
  // Gives the job these weights, with the stride of any plane of their width.
  void read(Job& job, const depthmend_image& confidence);

 private:
  using Counts = std::array<int64_t, 256>;

  Counts count_levels(const Job& job, const depthmend_image& bytes);

  Plane weights_;
  PlaneOf<int32_t> counts_;  // a row for each thread
};

}  // namespace depthmend::intake
