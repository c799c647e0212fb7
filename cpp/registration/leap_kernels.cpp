#include "registration/leap_kernels.h"

#include "common/depth_step.h"
#include "common/simd.h"

namespace depthmend::registration {
namespace {

using namespace simd;

int find(const float* depth, int count, int stride, int pace, int* steps) {
  constexpr unsigned kEveryLeap = 01111111;
  static_assert(kLeap == 3);
  int found = 0;
  for (int x = 0; x < count; x += kLanes) {
    const auto at = [&](int i) { return load(depth + x + i * stride); };
    unsigned leaps = bits_of(~(abs(at(0) - at(kLeap)) <= kDepthStep * at(0)));
    if (leaps == 0) continue;
    leaps &= bits_of((at(0) > 0) | (at(1) > 0) | (at(2) > 0));
    if (pace == kLeap) leaps &= kEveryLeap >> x % kLeap;
    if (leaps == 0) continue;
    if (count - x < kLanes) leaps &= (1U << (count - x)) - 1;
    unsigned unlike[kLeap];
    unsigned any_unlike = 0;
    for (int i = 0; i < kLeap; ++i) {
      const Floats next = at(i + 1) > 0 ? at(i + 1) : at(i + 2);
      any_unlike |= unlike[i] = bits_of(abs(at(i) - next) > kDepthStep * at(i));
    }
    for (leaps &= any_unlike; leaps != 0; leaps &= leaps - 1) {
      const int lane = __builtin_ctz(leaps);
      for (int i = 0; i < kLeap; ++i) {
        if ((unlike[i] >> lane & 1) != 0) steps[found++] = kLeap * (x + lane) + i;
      }
    }
  }
  return found;
}

}  // namespace

const LeapKernels& leap_kernels(simd::Target /*unused*/) {
  static constexpr LeapKernels kKernels{find};
  return kKernels;
}

}  // namespace depthmend::registration
