// Leaves holes in a result for its guesses. A flying pixel goes back to its sample, and becomes a
// hole if it has none of its own or that flies too.
#pragma once

#include <vector>

#include "trust/fills.h"

namespace depthmend::trust {

// Keeps its working memory between frames.
class Sieve {
 public:
  // `fills` has judged this result.
  void apply(const Job& job, const Fills& fills);

 private:
  void sift_row(const Job& job, const Fills& fills, int y) const;
  // Whether a pixel lies between the surfaces that are `lag` pixels to its sides, and on neither.
  bool is_flying(int x, int y, int lag) const;
  // The same among the samples, with the result in their holes. The two have one size.
  bool is_flying_sample(const Job& job, int x, int y) const;

  Plane nearness_;
  std::vector<int> cells_;  // the sample over each column of the result
  float tolerance_ = 0;
};

}  // namespace depthmend::trust
