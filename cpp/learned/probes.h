// The valid samples that a frame's statistics are taken from, with what their neighbours show.
#pragma once

#include <array>
#include <vector>

#include "common/job.h"

namespace depthmend::learned {

struct Probe {
  int x;
  int y;
  double value;
  // What is left of the sample when the surface of its neighbours is taken away, scaled like noise:
  // with the nearest ones, and with two wider rings. NaN where they are missing.
  std::array<double, 3> residuals;
  // How far the next samples across and down differ; NaN where they are missing.
  std::array<double, 2> steps;
};

// About 6,000 of the `valid` samples, and at least one.
std::vector<Probe> probe_samples(const Job& job, double valid);

// Of the green channel, with the nearest residual alone.
std::vector<Probe> probe_guide(const depthmend_frame& frame);

// Between the pixels at the centres of two samples, summed over the channels.
int colour_distance(const depthmend_frame& frame, int x0, int y0, int x1, int y1);

// NaN if it is missing, or outside the frame.
inline double sample_or_nan(const Job& job, int x, int y) {
  const bool inside = x >= 0 && y >= 0 && x < job.frame.depth_width && y < job.frame.depth_height;
  return inside && job.confidence(x, y) > 0 ? job.sample(x, y) : NAN;
}

}  // namespace depthmend::learned
