// Finds where runs of holes, which are NaN, begin and end in a row.
#pragma once

#include "common/isa.h"

namespace depthmend {

// Each searches [begin, end), and reads nothing outside it.
struct SearchKernels {
  // These two give `end` if there is none.
  int (*first_hole)(const float* row, int begin, int end);
  int (*first_sample)(const float* row, int begin, int end);
  // One past the last sample, or `begin`.
  int (*end_of_samples)(const float* row, int begin, int end);
};

const SearchKernels& search_kernels(Baseline);
const SearchKernels& search_kernels(Avx2);
const SearchKernels& search_kernels(Avx512);

}  // namespace depthmend
