// Leaves holes where the method's own bound on the error is too high.
#pragma once

#include "common/job.h"
#include "output/enlarger.h"

namespace depthmend::limits {

// Keeps its working memory between frames.
class UncertaintyLimit {
 public:
  void clear_above(const Job& job, const ResultPlane& uncertainty, double limit);

 private:
  output::Enlarger enlarger_;
};

}  // namespace depthmend::limits
