// The arithmetic of the finish: a lesson from each coarse pixel, applied to the fine ones.
#pragma once

#include "learned/passes/pixel_kernels.h"

namespace depthmend::learned {

// What a coarse pixel says about the fine ones around it. Each is interpolated.
enum Lesson {
  kUpperSide,
  kLowerSide,
  kGain,  // and the next two: how far each colour argues for the upper side
  kOffset = kGain + 3,
  kByPlace,
  kShare,  // 0 where the fine pixels keep their interpolated depth
  kLessons
};

// What `observe` leaves for `conclude`, after what it leaves for the network.
enum Finding { kHigher = kFinishFeatures, kLower, kSlope, kFindings = kSlope + 3 };

struct CoarseTile {
  Window depth;
  Window colour[3];
  float colour_scale;
  float plain_bend;
  const float* high;
  const float* low;
  const float* activity;
  const float* bound;
};

struct FinishKernels {
  void (*observe)(const CoarseTile& in, int count, Channels findings);
  void (*conclude)(const CoarseTile& in, Channels findings, Channels outputs, int count,
                   float* const* lessons);
  // Moves the interpolated `depth` towards one side of its step.
  void (*apply)(Channels lessons, Channels colour, int count, float* depth);
};

const FinishKernels& finish_kernels(Baseline);
const FinishKernels& finish_kernels(Avx2);
const FinishKernels& finish_kernels(Avx512);

}  // namespace depthmend::learned
