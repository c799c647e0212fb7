#include "measurement/census_kernels.h"

#include "measurement/sample_vectors.h"

namespace depthmend::measurement {
namespace {

using namespace simd;

Census count(const SampleRow& in) {
  Ints valid{};
  Floats low = splat(FLT_MAX);
  Floats high = -low;
  for_samples(in, [&](int /*x*/, Floats value, Floats confidence) {
    valid -= confidence > 0;
    low = min(low, confidence > 0 ? value : splat(FLT_MAX));
    high = max(high, confidence > 0 ? value : splat(-FLT_MAX));
  });
  Census census{0, FLT_MAX, -FLT_MAX};
  for (int lane = 0; lane < kLanes; ++lane) {
    census.valid += valid[lane];
    if (low[lane] < census.lowest) census.lowest = low[lane];
    if (high[lane] > census.highest) census.highest = high[lane];
  }
  return census;
}

}  // namespace

const CensusKernels& census_kernels(simd::Target /*unused*/) {
  static constexpr CensusKernels kKernels{count};
  return kKernels;
}

}  // namespace depthmend::measurement
