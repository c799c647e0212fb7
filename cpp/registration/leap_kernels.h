// Finds the steps in a drawing's depth that may be outlines.
#pragma once

#include "common/isa.h"

namespace depthmend::registration {

// Steps are looked for between samples so far apart, which is the width of a side.
constexpr int kLeap = 3;

struct LeapKernels {
  // Takes every `pace`th of `count` places whose sample is unlike the one kLeap strides on. Of the
  // samples in that leap, it lists those that are unlike the next; one hole may lie between.
  // Each is kLeap times its place, plus its strides from there. Returns how many there are.
  int (*find)(const float* depth, int count, int stride, int pace, int* steps);
};

const LeapKernels& leap_kernels(Baseline);
const LeapKernels& leap_kernels(Avx2);
const LeapKernels& leap_kernels(Avx512);

}  // namespace depthmend::registration
