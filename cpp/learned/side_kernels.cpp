#include "learned/side_kernels.h"

#include "common/simd.h"

namespace depthmend::learned {
namespace {

using namespace simd;

void mark_steep(const float* const* rows, int width, float share, uint32_t* bits) {
  const auto mark = [&](int x) { bits[x / 32] |= 1U << static_cast<unsigned>(x % 32); };
  std::memset(bits, 0, (width + 31) / 32 * sizeof *bits);
  mark(0);
  mark(width - 1);
  const int last = width - 1 - kLanes;
  for (int x = 1; last < 1 && x < width; ++x) mark(x);
  for (int next = 1; last >= 1 && next < width - 1; next += kLanes) {
    const int x = next < last ? next : last;
    const Floats own = load(rows[1] + x);
    Floats low = own;
    Floats high = own;
#pragma GCC unroll 9
    for (int i = 0; i < 9; ++i) {
      const Floats other = load(rows[i / 3] + x + i % 3 - 1);
      low = min(low, other);
      high = max(high, other);
    }
    for (unsigned steep = bits_of(min(own - low, high - own) > share * abs(own)); steep != 0;
         steep &= steep - 1) {
      mark(x + __builtin_ctz(steep));
    }
  }
}

}  // namespace

const SideKernels& side_kernels(simd::Target /*unused*/) {
  static constexpr SideKernels kKernels{mark_steep};
  return kKernels;
}

}  // namespace depthmend::learned
