// Leaves holes far from any sample.
#pragma once

#include <cstdint>
#include <vector>

#include "common/job.h"

namespace depthmend::limits {

// Keeps its working memory between frames.
class FillLimit {
 public:
  // Sets NaN where the nearest pixel whose sample is not NaN is more than `limit` away.
  void clear_beyond(const Job& job, double limit);

 private:
  void measure_columns(const Job& job, int first, int end);
  void sweep_row(const Job& job, int y);

  std::vector<int> cells_;        // the sample over each column of the result
  std::vector<uint16_t> gaps_;    // from each pixel to the nearest covered one of its column
  std::vector<uint16_t> widths_;  // by gap: the pixels in reach from there to one side, and itself
};

}  // namespace depthmend::limits
