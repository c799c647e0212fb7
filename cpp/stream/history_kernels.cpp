#include "stream/history_kernels.h"

#include <cfloat>

#include "common/shuffles.h"
#include "learned/pixel_math.h"

namespace depthmend::stream {
namespace {

using namespace learned;

// In pixels.
constexpr float kFlowNoise = 0.3F;
// In units: the spread of the four pixels that a depth is taken from, at which it counts half.
constexpr float kStraddle = 1;
// In units. Both bounds are wide on an edge, where a mixture of its sides would be no surface.
constexpr float kWidestAgreement = 6;
// A history counts as at most this many frames: fewer in motion, where its errors would add up.
constexpr float kMostFrames = 5;
constexpr float kMostMovingFrames = 1.5F;
// What a held depth's bound grows by in each frame that does not measure it.
constexpr float kAgeing = 1.15F;

// 1 at 0, a half at 1, and next to nothing from 3 on.
DEPTHMEND_INLINE Floats fading(Floats x) {
  const Floats square = min(x * x, splat(1e6));
  return 1 / (1 + square * square);
}

// Both must be unsure for a large difference to pass: a new obstacle meets a history that is sure.
DEPTHMEND_INLINE Floats agreement(Floats difference, Floats bound, Floats earlier_bound) {
  return fading(difference / (min(min(bound, earlier_bound), splat(kWidestAgreement)) + 0.02F));
}

void settle(float scale_across, float scale_down, int count, const Shifts& shifts) {
  const Shifts row = shifts;
  for (int x = 0; x < count; x += kLanes) {
    const Floats u = scale_across * load(row.across + x), v = scale_down * load(row.down + x);
    const Floats square = u * u + v * v;
    const Floats share = square / (square + kFlowNoise * kFlowNoise);
    store(row.across + x, share * u);
    store(row.down + x, share * v);
    store(row.lift + x, Floats{});
  }
}

void follow_camera(const Travel& way, const Present& now, int y, const Shifts& out) {
  const Travel travel = way;
  const Scale& scale = travel.scale;
  const auto row = static_cast<float>(y);
  for (int x = 0; x < now.count; x += kLanes) {
    const Floats column = to_floats(lane_indices() + x);
    const Floats value = load(now.depth + x) * scale.signed_unit + scale.centre;
    const Floats z = scale.inverse ? 1 / value : value;
    const auto moved = [&](int axis) {
      const float* r = travel.rotation + 3 * axis;
      return z * (r[0] * (column - travel.cx) / travel.fx + r[1] * (row - travel.cy) / travel.fy +
                  r[2]) +
             travel.translation[axis];
    };
    const Floats then = moved(2);
    const Floats across = travel.fx * moved(0) / then + travel.cx - column;
    store(out.across + x, then > 0 ? across : splat(FLT_MAX));
    store(out.down + x, travel.fy * moved(1) / then + travel.cy - row);
    store(out.lift + x, (value - (scale.inverse ? 1 / then : then)) / scale.signed_unit);
  }
}

struct Fetched {
  Floats values[kKept];
  Floats variance;  // of the depths that they are interpolated between
};

DEPTHMEND_INLINE Fetched fetch(const Past& past, Floats x, Floats y) {
  const Ints left = to_ints(x), top = to_ints(y);
  const Floats right_share = x - to_floats(left), lower_share = y - to_floats(top);
  const Ints place = top * static_cast<int32_t>(past.stride) + left * static_cast<int32_t>(kKept);
  Floats corner[kKept];
  gather_fours(past.pixels, place, corner);
  Fetched sums{};
#pragma GCC unroll 3
  for (int i = 1; i < 4; ++i) {
    const Floats weight =
        (i % 2 != 0 ? right_share : 1 - right_share) * (i / 2 != 0 ? lower_share : 1 - lower_share);
    Floats other[kKept];
    gather_fours(past.pixels + i % 2 * kKept + i / 2 * past.stride, place, other);
    for (int k = 0; k < kKept; ++k) sums.values[k] += weight * (other[k] - corner[k]);
    sums.variance += weight * (other[kDepth] - corner[kDepth]) * (other[kDepth] - corner[kDepth]);
  }
  sums.variance = max(sums.variance - sums.values[kDepth] * sums.values[kDepth], Floats{});
  for (int k = 0; k < kKept; ++k) sums.values[k] += corner[k];
  return sums;
}

void carry(const Past& history, const Present& present, int y, const Shifts& way, Channels carried,
           Channels tallies) {
  const Past past = history;
  const Present now = present;
  const Shifts shifts = way;
  const auto last_column = static_cast<float>(past.size.width - 1);
  const auto last_row = static_cast<float>(past.size.height - 1);
  for (int x = 0; x < now.count; x += kLanes) {
    const Floats u = load(shifts.across + x), v = load(shifts.down + x);
    const Floats column = to_floats(lane_indices() + x) + u, row = static_cast<float>(y) + v;
    const Ints real = lane_indices() + x < now.count;
    const Ints inside =
        real & (column > -1) & (row > -1) & (column < last_column + 1) & (row < last_row + 1);
    const Fetched then = fetch(past, clamp(column, 0, last_column), clamp(row, 0, last_row));
    const Floats depth =
        clamp(then.values[kDepth] * past.depth_gain + past.depth_offset + load(shifts.lift + x),
              -1e8F, 1e8F);
    const Floats luma = load(now.luma + x);
    const Floats unlike =
        past.per_colour_tolerance *
        min(abs(then.values[kLuma] - luma), abs(then.values[kLuma] * past.exposure - luma));
    const Floats colour = 1 + unlike * unlike;
    const Floats match =
        keep(inside, 1 / (colour * colour * (1 + then.variance * (1 / (kStraddle * kStraddle)))));
    store(carried[kDepth] + x, depth);
    store(carried[kBound] + x, then.values[kBound]);
    const Floats square = min(u * u + v * v, splat(1e6));
    const Floats most = kMostFrames - (kMostFrames - kMostMovingFrames) * square / (square + 0.02F);
    store(carried[kCount] + x, min(then.values[kCount], most));
    store(carried[kMatch] + x, match);

    const Floats bound = limited_exp(load(now.log_bound + x));
    const Floats change = keep(real, load(now.depth + x) - depth);
    const Floats near = fading(change / (2 * min(bound, then.values[kBound]) + 2));
    const Floats weight = match * near / (bound * bound + 0.25F);
    const Ints measured = real & (load(now.confidence + x) > 0);
    add_to(tallies[kWeight] + x, weight);
    add_to(tallies[kChange] + x, weight * change);
    add_to(tallies[kMoving] + x, weight * square / (square + 1));
    add_to(tallies[kDoubt] + x, weight * bound);
    add_to(tallies[kMeasured] + x, keep(measured, splat(1)));
    add_to(tallies[kAgreeing] + x, keep(measured & inside, near));
  }
}

void fuse(Channels carried, const float* drift, const float* calm, const Present& present,
          float* kept) {
  const Present now = present;
  for (int x = 0; x < now.count; x += kLanes) {
    const Floats depth = load(now.depth + x), bound = limited_exp(load(now.log_bound + x));
    const Floats earlier_bound = load(carried[kBound] + x), match = load(carried[kMatch] + x);
    const Floats difference = load(carried[kDepth] + x) + load(drift + x) - depth;
    const Ints hole = load(now.confidence + x) == 0;
    const Floats weight = match * load(carried[kCount] + x) *
                          agreement(difference, bound, hole ? bound : earlier_bound);
    // In a hole, a history that is surer was measured, and stands even where it disagrees.
    const Floats surer = clamp(4 * (bound / earlier_bound - 1.1F), 0, 1);
    const Floats held = keep(hole, load(calm + x) * min(2 * match, splat(1)) * surer);
    const Floats share = max(weight / (1 + weight), held);
    const Floats aged = earlier_bound * (1 + (kAgeing - 1) * held);
    const Floats values[kKept] = {depth + share * difference, bound + share * (aged - bound),
                                  min(1 + weight, splat(kMostFrames)), load(now.luma + x)};
    store(now.depth + x, values[kDepth]);
    store(now.log_bound + x, log(values[kBound]));
    store_fours(kept + x * kKept, values);
  }
}

}  // namespace

const HistoryKernels& history_kernels(simd::Target /*unused*/) {
  static constexpr HistoryKernels kKernels{settle, follow_camera, carry, fuse};
  return kKernels;
}

}  // namespace depthmend::stream
