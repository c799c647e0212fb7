// The samples as the first pass takes them: in units, and with a first guess in the holes.
#pragma once

#include <deque>

#include "common/resample.h"
#include "learned/sample_kernels.h"
#include "learned/statistics.h"

namespace depthmend::learned {

class Samples {
 public:
  Plane values;
  Plane confidence;  // 0 in the holes
  // 1 if the samples lie exactly on one plane, and 0 from half a unit off it or without holes.
  double planarity = 0;

  // `reach` gets the number of halvings that each guess came from, which grows with its error.
  // The last two planes are borrowed to work in.
  void load(const Job& job, const Statistics& stats, Plane& reach, Plane& sums, Plane& known);

 private:
  // A grid of the pyramid that fills the holes.
  struct Pooled {
    Plane sums;
    Plane weights;
    Plane reach;
    Resampler down;
    Resampler up;
  };

  void fill(const Job& job, size_t depth, Plane& sums, Plane& weights, Plane& reach);

  const SampleKernels* kernels_ = nullptr;
  std::deque<Pooled> pyramid_;
  Plane rows_;
};

}  // namespace depthmend::learned
