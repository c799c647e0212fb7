// Writes a result into the caller's memory, as floats or 16-bit samples.
#pragma once

#include "common/job.h"
#include "output/enlarger.h"

namespace depthmend::output {

// Keeps its working memory between frames.
class Writer {
 public:
  // Where the steps are to put the result: the target itself, if that is packed floats.
  float* place_for(const depthmend_target& target, Size size);

  // Writes a plane at the result's size, unless it lies in the target already.
  void write(const Job& job, const ResultPlane& plane, const depthmend_target& target);

 private:
  Buffer result_;
  Enlarger enlarger_;
};

}  // namespace depthmend::output
