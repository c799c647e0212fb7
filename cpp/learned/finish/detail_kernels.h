// The arithmetic of the detail: a pixel's choice among the four bins around it.
#pragma once

#include <cstdint>

#include "common/isa.h"
#include "common/tile.h"
#include "learned/inputs/guide_kernels.h"

namespace depthmend::learned {

// For each pixel along one axis.
struct Neighbours {
  const int32_t* own;     // its bin
  const int32_t* other;   // the next nearest
  const float* share;     // the other's weight, which is negative beyond the outer bins' centres
  const int32_t* sample;  // the one under it
};

struct BinRow {
  const float* depth;
  const float* colour[3];
  Channels hints;
};

// The hints that are logarithms, as factors.
enum Gain { kByLikeness, kBySample, kSharpness, kGains };

// All that a row of pixels is made from.
struct DetailRow {
  BinRow own;
  BinRow other;
  float share;
  const float* activity;  // of its own bins, as are the gains
  Channels gains;
  const float* samples;
  const float* confidence;
  GuideBytes guide;
  float colour_scale;
  int width;
};

// Both write whole vectors.
struct DetailKernels {
  void (*find_gains)(Channels hints, int count, Channels gains);
  void (*choose)(const DetailRow& row, const Neighbours& across, float* depth);
};

const DetailKernels& detail_kernels(Baseline);
const DetailKernels& detail_kernels(Avx2);
const DetailKernels& detail_kernels(Avx512);

}  // namespace depthmend::learned
