#include "learned/finish/guard_kernels.h"

#include "common/simd.h"

namespace depthmend::learned {
namespace {

using namespace simd;

int next_lost(const GuardedRow& row, int x, float step) {
  for (; x < row.width; x += kLanes) {
    const unsigned lost = bits_of((load(row.depth + x) - load(row.samples + x) > step) &
                                  (load(row.confidence + x) > 0));
    if (lost != 0) return x + __builtin_ctz(lost);
  }
  return x;
}

}  // namespace

const GuardKernels& guard_kernels(simd::Target /*unused*/) {
  static constexpr GuardKernels kKernels{next_lost};
  return kKernels;
}

}  // namespace depthmend::learned
