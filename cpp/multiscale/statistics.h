// What is measured in a frame before it is restored, so that no constant needs tuning.
#pragma once

#include "common/job.h"

namespace depthmend::multiscale {

// The solver works on (v - centre) / unit, where v is the sample, or its inverse if the noise grows
// with depth squared. That makes the noise even and planes linear, and the input's units
// irrelevant.
struct Statistics {
  bool inverse;
  bool larger_is_nearer;  // of the solver's values
  double centre;
  double unit;            // the noise, or a small share of the spread where there is little noise
  double spread;          // of the bulk of the values, in units
  double noise;           // in units, so at most 1
  double reported_noise;  // in the samples' own units, at the median
  double smear;           // 0 if the noise differs from sample to sample; up to 1.7 if it is shared
  double sharpness;       // 0 if samples at edges are mixtures, 1 if they are one side or the other
  double density;         // the share of samples that are valid
  double guide_noise;     // in levels

  bool sparse() const { return density < 0.3; }
};

Statistics measure(Job& job);

}  // namespace depthmend::multiscale
