// What is measured in a frame before it is restored, so that no constant needs tuning.
#pragma once

#include <cmath>

#include "measurement/noise.h"
#include "measurement/scale.h"

namespace depthmend::measurement {

// The passes work on (v - centre) / unit, where v is the sample, or its inverse if the noise grows
// with depth squared. That makes the noise even and planes linear, and the input's units
// irrelevant. The sign is chosen so that larger is farther.
struct Statistics {
  bool inverse;
  bool disparity;
  double centre;
  double unit;            // the noise, or a small share of the spread where there is little noise
  double spread;          // of the bulk of the values, in units
  double noise;           // in units, so at most 1
  double reported_noise;  // in the samples' own units, at the median
  double smear;           // the part of the noise that neighbours share, in units
  double ties;            // the share of neighbours that are equal
  double sharpness;       // 0 if samples at edges are mixtures, 1 if they are one side or the other
  double density;         // the share of samples that are valid
  double guide_noise;     // in levels
  double guide_mean;
  double guide_trust;  // 0 if its edges have nothing to do with the depth's, and usually 1
  float lowest;        // of the samples
  float highest;

  double signed_unit() const { return inverse || disparity ? -unit : unit; }
  // As from a scanner.
  bool is_sparse() const { return density <= 0.15; }
  // Whether a sample tells which side of a step it is on. Between a scanner's lines, a far road is
  // as steep as a step; and with much noise, the samples themselves are in the air. The
  // limit is a share of the median.
  bool shows_steps(double most_noise) const {
    return !is_sparse() && noise * unit <= most_noise * std::abs(centre);
  }
  Scale scale() const;
};

// Holds a stream's noise and its model steady, while the frames stay alike.
struct Steadiness {
  double median = 0;  // of the last frame's samples; 0 before the first
  bool inverse = false;
  int dissent = 0;  // how many frames in a row have suggested the other model
  double noise = 0;

  // Call these in this order. Each takes what the frame alone shows. `free` is whether the
  // other model could be used at all.
  bool choose_model(double new_median, bool suggested, bool free);
  double choose_noise(double measured);
};

// Keeps its working memory between frames.
class Survey {
 public:
  // `steadiness` is null for a frame alone.
  Statistics measure(Job& job, Steadiness* steadiness);

 private:
  void measure_guide(const depthmend_frame& frame, Statistics& stats, Values& values);

  std::vector<Probe> probes_;
  std::vector<Probe> guide_probes_;
  Scratches scratches_;
};

}  // namespace depthmend::measurement
