// Fills the holes smoothly, from a pyramid of the samples.
#pragma once

#include <deque>

#include "common/job.h"
#include "common/resample.h"
#include "common/scratch.h"
#include "learned/inputs/samples.h"

namespace depthmend::learned {

class FirstGuess {
 public:
  // `depth` has the samples' values, or the sides of bins. Its guesses go into `samples` too.
  // `reach` gets the number of halvings that each came from, which grows with its error. Returns 1
  // if the samples lie exactly on one plane, and 0 from half a unit off it or without holes.
  double fill(const Job& job, const measurement::Statistics& stats, Scratch& scratch,
              Samples& samples, Plane& depth, Plane& reach);

 private:
  // A grid of the pyramid.
  struct Pooled {
    Plane sums;
    Plane weights;
    Plane reach;
    Resampler down;
    Resampler up;
  };

  void pull_and_push(const Job& job, size_t level, Plane& sums, Plane& weights, Plane& reach);

  std::deque<Pooled> pyramid_;
  Plane rows_;
};

}  // namespace depthmend::learned
