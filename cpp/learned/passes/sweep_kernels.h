// The line sweeps. Along a line, each pixel gathers every other's weighted value, moved by the
// rises between them and faded by the product of the links between them.
#pragma once

#include "common/band.h"
#include "common/isa.h"
#include "common/plane.h"

namespace depthmend::learned {

// A link and a rise lead to the next pixel: across for axis 0, and down for axis 1.
struct System {
  Plane* sums;  // trust times target
  Plane* weights;
  Plane* links[2];
  Plane* rises[2];
};

// The columns that are swept together.
constexpr int kStrip = 64;

struct Round {
  int index;        // each round squares the links of the one before
  Plane* solution;  // null in all but the last
};

struct SweepKernels {
  // `scratch` has 7 blocks for each column of a padded row.
  void (*across)(const System& system, Round round, const Band& band, float* scratch);
  // `scratch` has 3 strips for each row.
  void (*down)(const System& system, Round round, int first_column, float* scratch);
};

const SweepKernels& sweep_kernels(Baseline);
const SweepKernels& sweep_kernels(Avx2);
const SweepKernels& sweep_kernels(Avx512);

}  // namespace depthmend::learned
