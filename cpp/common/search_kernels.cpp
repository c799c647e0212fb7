#include "common/search_kernels.h"

#include "common/simd.h"

namespace depthmend {
namespace {

using namespace simd;

DEPTHMEND_INLINE Ints are_samples(const float* from) {
  return load(from) >= splat(-__builtin_inff());
}

template <bool kHole>
int first(const float* row, int begin, int end) {
  int x = begin;
  for (; x + kLanes <= end; x += kLanes) {
    const unsigned found = bits_of(kHole ? ~are_samples(row + x) : are_samples(row + x));
    if (found != 0) return x + __builtin_ctz(found);
  }
  while (x < end && (__builtin_isnan(row[x]) != 0) != kHole) ++x;
  return x;
}

int end_of_samples(const float* row, int begin, int end) {
  while (end - kLanes >= begin && !any(are_samples(row + end - kLanes))) end -= kLanes;
  while (end > begin && __builtin_isnan(row[end - 1]) != 0) --end;
  return end;
}

}  // namespace

const SearchKernels& search_kernels(simd::Target /*unused*/) {
  static constexpr SearchKernels kKernels{first<true>, first<false>, end_of_samples};
  return kKernels;
}

}  // namespace depthmend
