// Tells the fills that the surfaces around them bear out from those that are guesses.
#pragma once

#include <vector>

#include "common/job.h"

namespace depthmend::trust {

// Keeps its working memory between frames.
class Fills {
 public:
  // Returns the share of the samples whose fill, in the job's result, is a guess.
  double judge(const Job& job);

  // For each sample of a row: 1 if it was measured or is borne out, and 0 for a guess.
  const uint8_t* known(int y) const { return known_.data() + ptrdiff_t{y} * size_.width; }

 private:
  class Line;

  // These two return how many samples they have marked.
  int judge_row(const Job& job, int y);
  int judge_columns(const Job& job, int first);

  Size size_{};
  std::vector<uint8_t> known_;
  // The result's pixel at the centre of each sample.
  std::vector<int> columns_;
  std::vector<int> rows_;
};

}  // namespace depthmend::trust
