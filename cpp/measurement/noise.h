// The noise and the bulk of a frame's samples, from its probes.
#pragma once

#include <array>
#include <vector>

#include "measurement/probes.h"

namespace depthmend::measurement {

// Working memory, with room for two values of each probe, so that nothing here allocates.
using Values = std::vector<double>;
using Scratches = std::array<Values, 4>;

struct Bulk {
  double centre;
  double spread;
};

struct Noise {
  double whole;
  double own;   // the part that differs between neighbours
  double ties;  // the share of neighbours that are equal
};

// The probes whose values lie in a range.
struct Selection {
  const std::vector<Probe>& probes;
  double low = -INFINITY;
  double high = INFINITY;

  bool has(const Probe& probe) const { return probe.value >= low && probe.value <= high; }
};

Bulk bulk_of(const std::vector<Probe>& probes, Values& scratch);

// The standard deviation of errors that have these sizes, which it reorders.
double deviation(double* sizes, ptrdiff_t count);

// The standard deviation that one ring's residuals show.
double deviation(const Selection& selection, int ring, Values& scratch);

Noise noise_of(const Job& job, const Selection& selection, double spread, Scratches& scratches);

// Compares the noise of the nearest and the farthest third.
bool grows_with_depth(const Job& job, const std::vector<Probe>& probes, Scratches& scratches);

}  // namespace depthmend::measurement
