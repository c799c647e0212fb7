#include "stream/history_kernels.h"

#include <cfloat>

#include "common/shuffles.h"
#include "stream/wavering.h"

namespace depthmend::stream {
namespace {

// In pixels.
constexpr float kFlowNoise = 0.3F;
constexpr float kCalmFlow = 3;  // what a calm of the depth overrules
// In units: the spread of the four pixels that a depth is taken from, at which it counts half.
constexpr float kStraddle = 1;
// A history counts as at most this many frames: fewer in motion, where its errors would add up.
constexpr float kMostFrames = 8;
constexpr float kMostMovingFrames = 1.5F;
// What only passed by is not held. It must count as more frames than this, or the anchor must be
// within this share of the way from it to the estimate.
constexpr float kConfirmed = 2.1F;
constexpr float kAnchored = 0.65F;
// The squared shift at which a pixel is half at rest.
constexpr float kRest = 0.05F;
// In deviations: the difference and the trend at which a history counts half.
constexpr float kAgreement = 3.5F;
constexpr float kTrendLimit = 1;
// What one frame adds to the trend at most, and its share in it. Four jumps in a row end a hold.
constexpr float kVote = 2.5F;
constexpr float kOutvoted = kMajority * kVote;
// The share of one frame in the anchor.
constexpr float kAnchorRate = 0.15F;
// What a held depth's bound grows by in each frame that does not measure it.
constexpr float kAgeing = 1.15F;

// 1 at 0, a half at 1, and next to nothing from 3 on.
DEPTHMEND_INLINE Floats fading(Floats x) {
  const Floats square = min(x * x, splat(1e6));
  return 1 / (1 + square * square);
}

void settle(float scale_across, float scale_down, int count, const Shifts& shifts) {
  const Shifts row = shifts;
  for (int x = 0; x < count; x += kLanes) {
    const Floats u = scale_across * load(row.across + x), v = scale_down * load(row.down + x);
    const Floats square = u * u + v * v;
    const Floats share = square / (square + kFlowNoise * kFlowNoise) *
                         (1 - load(row.calm + x) * fading(square / (kCalmFlow * kCalmFlow)));
    store(row.across + x, share * u);
    store(row.down + x, share * v);
    store(row.lift + x, Floats{});
  }
}

void follow_camera(const Travel& way, const Present& now, int y, const Shifts& out) {
  const Travel travel = way;
  const measurement::Scale& scale = travel.scale;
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
        clamp(then.values[kDepth] * past.units.gain + past.units.offset + load(shifts.lift + x),
              -1e8F, 1e8F);
    const Floats luma = load(now.luma + x);
    const Floats unlike =
        past.per_colour_tolerance *
        min(abs(then.values[kLuma] - luma), abs(then.values[kLuma] * past.exposure - luma));
    // In a calm, the guide's grain would only make the weights uneven.
    const Floats colour = 1 + unlike * unlike * (1 - load(shifts.calm + x) * fading(unlike));
    const Floats match =
        keep(inside, 1 / (colour * colour * (1 + then.variance * (1 / (kStraddle * kStraddle)))));
    store(carried[kDepth] + x, depth);
    store(carried[kBound] + x, then.values[kBound]);
    const Floats square = min(u * u + v * v, splat(1e6));
    const Floats most = kMostFrames - (kMostFrames - kMostMovingFrames) * square / (square + kRest);
    store(carried[kCount] + x, min(then.values[kCount], most));
    store(carried[kMatch] + x, match);
    store(carried[kMayHold] + x, keep(inside & (unlike < 2) & (square < 0.25F), splat(1)));

    const Floats bound = limited_exp(load(now.log_bound + x));
    const Floats change = keep(real, load(now.depth + x) - depth);
    const Floats near = fading(change / (2 * min(bound, then.values[kBound]) + 2));
    const Floats weight = match * near / (bound * bound + 0.25F);
    const Ints measured = real & (load(now.confidence + x) > 0);
    add_to(tallies[kWeight] + x, weight);
    add_to(tallies[kChange] + x, weight * change);
    add_to(tallies[kMoving] + x, weight * square / (square + 1));
    add_to(tallies[kMeasured] + x, keep(measured, splat(1)));
    add_to(tallies[kAgreeing] + x, keep(measured & inside, near));
  }
}

void compare(const Past& history, const Earlier& earlier, const Present& present,
             const Window& around, Channels carried, Channels tallies) {
  // A second difference is blind to a steady speed. Its mean size is 1.95 standard deviations.
  constexpr float kPerBend = 1 / 1.95F;
  const Past past = history;
  const Earlier then = earlier;
  const Present now = present;
  for (int x = 0; x < now.count; x += kLanes) {
    const Floats depth = load(now.depth + x);
    const Floats step = depth - in_new_units(past.units, at(then.alone, x));
    const Floats step_before = load(then.step + x) * past.units.gain;
    const Floats from_anchor = depth - in_new_units(past.units, load(then.anchor + x));
    store(now.traces[kStep] + x, step);
    store(now.traces[kAnchor] + x, depth - (1 - kAnchorRate) * from_anchor);
    store(now.traces[kTrend] + x, load(then.trend + x));

    const Ints measured = load(now.confidence + x) > 0;
    const Ints jumped = abs(step_before) > kJump, jumps = abs(step) > kJump;
    add_to(tallies[kFromLast] + x, abs(step));
    add_to(tallies[kFromAnchor] + x, abs(from_anchor));
    add_to(tallies[kUnrest] + x,
           keep(measured & (jumps | (load(then.measured + x) == 0)), splat(1)));
    const Floats scatter = kPerBend * abs(step - step_before);
    const Floats per_bound = limited_exp(-load(now.log_bound + x));
    const Ints steady = measured & ~(jumped | jumps);
    add_to(tallies[kSteady] + x, keep(steady, splat(1)));
    add_to(tallies[kScatterInUnits] + x, keep(steady, scatter));
    add_to(tallies[kScatterInBounds] + x, keep(steady, min(scatter * per_bound, splat(2))));

    const Floats held = load(carried[kDepth] + x);
    const Ints fits = abs(held - depth) < kJump;
    add_to(tallies[kFitting] + x, keep(fits, splat(1)));
    add_to(tallies[kMisled] + x, keep(fits & (abs(held - depth) > 2 * abs(step)), splat(1)));
    if (!any(abs(held - depth) > kJump / 2)) continue;
    const Ints confirmed = (load(carried[kCount] + x) > kConfirmed) |
                           (abs(held - depth + from_anchor) < kAnchored * abs(held - depth));
    store(carried[kMayHold] + x,
          keep(confirmed & (~measured | wavers(around, then.alone, past.units, held, x)),
               load(carried[kMayHold] + x)));
  }
}

// At rest, a drift is noise. Elsewhere it may be that of another surface in the block, so it counts
// as far as the pixel's own `lead` over its anchor bears it out. Under a flow, either sign does.
DEPTHMEND_INLINE Floats drift_at(Channels verdicts, int x, Floats lead) {
  const Floats drift = load(verdicts[kDrift] + x), speed = 2 * kAnchorRate * lead;
  const Floats shared = max(min(drift, speed), min(max(drift, speed), Floats{}));
  const Floats unseen = (1 - load(verdicts[kCalm] + x)) * shared;
  const Floats seen = max(min(drift, abs(speed)), -abs(speed));
  return unseen + load(verdicts[kFlowing] + x) * (seen - unseen);
}

void fuse(Channels carried, Channels verdicts, const Present& present, bool seasoned, float* kept) {
  const Present now = present;
  for (int x = 0; x < now.count; x += kLanes) {
    const Floats depth = load(now.depth + x), bound = limited_exp(load(now.log_bound + x));
    const Floats earlier_bound = load(carried[kBound] + x), count = load(carried[kCount] + x);
    const Floats confidence = load(now.confidence + x), calm = load(verdicts[kCalm] + x);
    const Ints hole = confidence == 0;
    const Floats undrifted = load(carried[kDepth] + x) - depth;
    const Floats difference =
        undrifted + drift_at(verdicts, x, depth - load(now.traces[kAnchor] + x));
    // Both must be unsure for a large difference to pass: a new obstacle meets a sure history.
    const Floats deviation =
        min(load(verdicts[kScatter] + x) * (hole ? bound : min(bound, earlier_bound)),
            load(verdicts[kWidest] + x)) +
        0.002F;
    const Ints jump = abs(undrifted) > kJump;
    // In a hole, a history that is surer was measured, and no fill outvotes it.
    const Ints surer = hole & (bound > 1.25F * earlier_bound);
    const Floats vote = keep(~(jump & surer), clamp(difference / deviation, -kVote, kVote));
    const Floats before = load(now.traces[kTrend] + x);
    const Floats trend = before + kTrendRate * (vote - before);
    const Ints held = (seasoned ? jump : jump & surer) &
                      (load(carried[kMayHold] + x) * calm > 0.5F) & (abs(trend) < kOutvoted);
    const Floats weight = keep(~jump, count * load(carried[kMatch] + x) *
                                          fading(difference / (kAgreement * deviation)) *
                                          fading(trend / kTrendLimit));
    const Floats share = weight / (1 + weight);
    const Floats values[kKept] = {
        depth + (held ? undrifted : share * difference),
        held ? min(kAgeing * earlier_bound, bound) : bound + share * (earlier_bound - bound),
        held ? count : min(1 + weight, splat(kMostFrames)), load(now.luma + x)};
    store(now.traces[kAlone] + x, depth);
    store(now.traces[kWasMeasured] + x, confidence);
    store(now.traces[kTrend] + x, keep(held | ~jump, trend));
    store(now.depth + x, values[kDepth]);
    store(now.log_bound + x, log(values[kBound]));
    store_fours(kept + x * kKept, values);
  }
}

}  // namespace

const HistoryKernels& history_kernels(simd::Target /*unused*/) {
  static constexpr HistoryKernels kKernels{settle, follow_camera, carry, compare, fuse};
  return kKernels;
}

}  // namespace depthmend::stream
