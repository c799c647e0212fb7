// The valid samples that a frame's statistics are taken from, with what their neighbours show.
#pragma once

#include <array>
#include <vector>

#include "common/job.h"

namespace depthmend::measurement {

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

constexpr int kProbes = 6144;

// Replaces the probes by about kProbes of the `valid` samples, and at least one.
void probe_samples(const Job& job, double valid, std::vector<Probe>& probes);

// The same for the green channel, with a quarter as many, and the nearest residual alone.
void probe_guide(const depthmend_frame& frame, std::vector<Probe>& probes);

// With room for this many, `probe_guide` does not allocate.
size_t most_guide_probes(const depthmend_frame& frame);

// Between the pixels at the centres of two samples, summed over the channels.
int colour_distance(const depthmend_frame& frame, int x0, int y0, int x1, int y1);

// A copy of what finding a sample takes, which a loop can keep in registers.
class SampleReader {
 public:
  explicit SampleReader(const Job& job)
      : top_(job.samples(0)), stride_(job.frame.depth_stride), height_(job.frame.depth_height) {}

  bool has(int x, int y) const {
    return static_cast<unsigned>(x) < static_cast<unsigned>(top_.count) &&
           static_cast<unsigned>(y) < static_cast<unsigned>(height_);
  }

  // NaN if it is missing. Holes follow no pattern, so there is no branch on that.
  double inside(int x, int y) const {
    const ptrdiff_t at = y * stride_ + x;
    const float value = top_.values[at];
    const float marks[] = {NAN, 0};
    const bool weighted = top_.weights == nullptr || top_.weights[at] >= FLT_MIN;
    return value + marks[int{weighted} & int{value >= top_.least} & int{value <= FLT_MAX}];
  }

  // NaN outside the frame too.
  double operator()(int x, int y) const { return has(x, y) ? inside(x, y) : NAN; }

 private:
  SampleRow top_;
  ptrdiff_t stride_;
  int height_;
};

}  // namespace depthmend::measurement
