#include "stream/outline_kernels.h"

#include "stream/wavering.h"

namespace depthmend::stream {
namespace {

// The detail adds a grain of its own, so in a calm the last result counts where it is within this
// many units.
constexpr float kGrain = 2;
constexpr float kMostShare = 0.7F;

void hold(const OutlineRow& row, float* __restrict shown, float* __restrict anchor) {
  const OutlineRow in = row;
  for (int x = 0; x < in.count; x += kLanes) {
    const Floats own = at(in.now, x);
    const Floats earlier = in_new_units(in.units, at(in.shown, x));
    const Ints jump = abs(earlier - own) > kJump;
    const Floats mean =
        own + (1 - kTrendRate) * (in_new_units(in.units, load(in.anchor + x)) - own);
    const Ints outvoted = abs(mean - earlier) >= kMajority * abs(own - earlier);
    const Floats calm = in.seasoned ? load(in.calm + x) : Floats{};
    Ints held = jump & (calm > 0.5F) & ~outvoted;
    if (any(held)) held &= wavers(in.now, in.shown, in.units, earlier, x);
    const Floats way = (earlier - own) * (1 / kGrain);
    const Floats share = kMostShare * calm / (1 + way * way * way * way);
    store(shown + x, held ? earlier : own + keep(~jump, share * (earlier - own)));
    store(anchor + x, mean);
  }
}

}  // namespace

const OutlineKernels& outline_kernels(simd::Target /*unused*/) {
  static constexpr OutlineKernels kKernels{hold};
  return kKernels;
}

}  // namespace depthmend::stream
