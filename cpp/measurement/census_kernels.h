// Counts a row's valid samples, and finds their range.
#pragma once

#include "common/isa.h"
#include "common/sample_row.h"

namespace depthmend::measurement {

struct Census {
  int valid;
  float lowest;
  float highest;
};

struct CensusKernels {
  Census (*count)(const SampleRow& in);
};

const CensusKernels& census_kernels(Baseline);
const CensusKernels& census_kernels(Avx2);
const CensusKernels& census_kernels(Avx512);

}  // namespace depthmend::measurement
