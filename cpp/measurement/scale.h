// The way from the passes' units back to the samples' own, as plain values for the kernels.
#pragma once

namespace depthmend::measurement {

struct Scale {
  bool inverse;
  float centre;
  float signed_unit;
  float lowest;
  float highest;
};

}  // namespace depthmend::measurement
