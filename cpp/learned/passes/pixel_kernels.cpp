#include "learned/passes/pixel_kernels.h"

#include "common/pixel_math.h"
#include "common/shuffles.h"

namespace depthmend::learned {
namespace {

using namespace simd;

constexpr float kHoleConfidence = 1e-4F;

void extremes(const Window& in, int count, float* __restrict high, float* __restrict low) {
  for (int x = 0; x < count; x += kLanes) {
    Floats most = at(in, x);
    Floats least = most;
    for (int i = 0; i < 9; ++i) {
      most = max(most, at(in, x, i % 3 - 1, i / 3 - 1));
      least = min(least, at(in, x, i % 3 - 1, i / 3 - 1));
    }
    store(high + x, most);
    store(low + x, least);
  }
}

void activity(const Window& in, const float* high, const float* low, float plain_bend, int count,
              float* __restrict out) {
  for (int x = 0; x < count; x += kLanes) {
    const Floats left = at(in, x, -2, 0), right = at(in, x, 2, 0);
    const Floats above = at(in, x, 0, -2), below = at(in, x, 0, 2);
    const Floats bend = abs(left + right - 2 * at(in, x)) + abs(above + below - 2 * at(in, x));
    // In the middle of a step there is no bend, but more relief than the slope explains.
    const Floats excess =
        load(high + x) - load(low + x) - 0.5F * (abs(right - left) + abs(below - above));
    store(out + x, clamp(max(bend, 2 * excess) * (1 / plain_bend) - 1, 0, 1));
  }
}

// Where the activity is 0 the outputs may come from memory that was not written.
DEPTHMEND_INLINE Floats scaled(Floats activity, Floats value) {
  return keep(activity > 0, activity * value);
}

DEPTHMEND_INLINE Floats contrast(const TileInputs& in, int x, int dx, int dy) {
  Floats total{};
  for (const Window& colour : in.colour) {
    const Floats difference = at(colour, x, dx, dy) - at(colour, x);
    total += difference * difference;
  }
  return total * (in.colour_scale * in.colour_scale);
}

DEPTHMEND_INLINE Floats pull_at(const TileInputs& in, int x) {
  constexpr int kAround[4][2] = {{-2, 0}, {2, 0}, {0, -2}, {0, 2}};
  Floats total{};
  Floats weights = splat(1e-3F);
#pragma GCC unroll 4
  for (const auto& [dx, dy] : kAround) {
    const Floats weight = 1 / (1 + contrast(in, x, dx, dy));
    total += weight *
             (at(in.start, x, dx, dy) - at(in.start, x) -
              static_cast<float>(dx + dy) * load((dx != 0 ? in.slope_across : in.slope_down) + x));
    weights += weight;
  }
  return total / weights;
}

// Tiles are too short for the processor to see where they lead.
DEPTHMEND_INLINE void prefetch_next_rows(const TileInputs& in, int x) {
  const ptrdiff_t ahead = 2 * (in.start.rows[4] - in.start.rows[3]) + x;
  __builtin_prefetch(in.start.rows[4] + ahead);
  for (const Window& colour : in.colour) __builtin_prefetch(colour.rows[4] + ahead);
}

void terms(const TileInputs& inputs, int count, Terms out) {
  const TileInputs in = inputs;  // a copy, which no store can change
  for (int x = 0; x < count; x += kLanes) {
    prefetch_next_rows(in, x);
    store(out.squares[0] + x, contrast(in, x, 1, 0));
    store(out.squares[1] + x, contrast(in, x, 0, 1));
    store(out.pull + x, pull_at(in, x));
  }
}

void features(const TileInputs& inputs, Terms terms, int count, Channels out) {
  const TileInputs in = inputs;
  for (int x = 0; x < count; x += kLanes) {
    store(out[kContrastAcross] + x, squash(load(terms.squares[0] + x)));
    store(out[kContrastDown] + x, squash(load(terms.squares[1] + x)));
    store(out[kPull] + x, squash(load(terms.pull + x)));
  }
  for (int x = 0; x < count; x += kLanes) {
    const Floats start = at(in.start, x);
    const Floats high = load(in.prior.high + x);
    const Floats low = load(in.prior.low + x);
    store(out[kStepAcross] + x, squash(at(in.start, x, 1, 0) - start - load(in.slope_across + x)));
    store(out[kStepDown] + x, squash(at(in.start, x, 0, 1) - start - load(in.slope_down + x)));
    store(out[kResidual] + x, squash(load(in.prior.residual + x)));
    store(out[kProminence] + x, squash(start - load(in.mean_depth + x)));
    store(out[kBrightness] + x,
          squash((at(in.colour[0], x) - load(in.mean_luma + x)) * in.colour_scale));
    store(out[kRelief] + x, squash(high - low));
    store(out[kPosition] + x, ((start - low) - (high - start)) / (high - low + 1));
    store(out[kConfidence] + x, load(in.prior.confidence + x));
    store(out[kEarlierBound] + x, 0.5F * load(in.prior.bound + x));
  }
}

DEPTHMEND_INLINE Floats target_at(const TileInputs& in, Terms terms, Channels outputs, int x) {
  const Floats start = at(in.start, x);
  const Floats lean = tanh(load(outputs[kLean] + x));
  const Floats room = lean > 0 ? load(in.prior.high + x) - start : start - load(in.prior.low + x);
  const Floats shift = lean * room +
                       (1 + load(outputs[kResidualGain] + x)) * load(in.prior.residual + x) +
                       load(outputs[kPullGain] + x) * load(terms.pull + x);
  return clamp(start + scaled(load(in.prior.activity + x), shift), -1e8F, 1e8F);
}

void assemble(const TileInputs& inputs, Terms terms, Channels outputs, const Assembly& assembly,
              int count, const TileSystem& system) {
  const TileInputs in = inputs;
  const TileSystem out = system;
  const Assembly rules = assembly;
  for (int x = 0; x < count; x += kLanes) {
    const Floats activity = load(in.prior.activity + x);
    Floats trust = limited_exp(scaled(activity, load(outputs[kLogTrust] + x)));
    if (rules.first) trust *= load(in.prior.confidence + x) + kHoleConfidence;
    store(out.weight + x, trust);
    store(out.sum + x, trust * target_at(in, terms, outputs, x));
    if (out.bound == nullptr) continue;
    store(out.bound + x, scaled(activity, load(outputs[kLogBound] + x)) +
                             (rules.first ? Floats{} : load(in.prior.bound + x)));
  }
  for (int x = 0; x < count; x += kLanes) {
    const Floats by_colour = limited_exp(load(outputs[kLogByColour] + x));
    const Floats by_step = limited_exp(load(outputs[kLogByStep] + x));
    const Floats share = min(splat(1), 1.5F * sigmoid(load(outputs[kSlopeShare] + x)));
#pragma GCC unroll 2
    for (int axis = 0; axis < 2; ++axis) {
      const Floats slope = load((axis == 0 ? in.slope_across : in.slope_down) + x);
      const Floats step = at(in.current, x, 1 - axis, axis) - at(in.current, x) - slope;
      const Floats resistance = limited_exp(load(outputs[kLogResistanceAcross + axis] + x)) +
                                by_colour * load(terms.squares[axis] + x) + by_step * step * step;
      store(out.link[axis] + x,
            load(in.prior.activity + x) / (1 + rules.resistance_scale * resistance));
      store(out.rise[axis] + x, share * slope);
    }
  }
  if (out.log_bandwidth == nullptr) return;
  const auto log_bandwidth = [&](int x) {
    return scaled(load(in.prior.activity + x),
                  -0.5F * clamp(load(outputs[kLogByStep] + x), -16, 16));
  };
  for (int x = 0; x < count; x += 2 * kLanes) {
    store(out.log_bandwidth + x / 2,
          shuffle<EverySecond<0>>(log_bandwidth(x), log_bandwidth(x + kLanes)));
  }
}

void keep_start(const float* start, int count, const TileSystem& system) {
  const TileSystem out = system;
  for (int x = 0; x < count; x += kLanes) {
    store(out.sum + x, load(start + x));
    store(out.weight + x, splat(1));
    for (int axis = 0; axis < 2; ++axis) {
      store(out.link[axis] + x, Floats{});
      store(out.rise[axis] + x, Floats{});
    }
  }
  for (int x = 0; out.log_bandwidth != nullptr && 2 * x < count; x += kLanes)
    store(out.log_bandwidth + x, Floats{});
}

}  // namespace

const PixelKernels& pixel_kernels(simd::Target /*unused*/) {
  static constexpr PixelKernels kKernels{extremes, activity, terms, features, assemble, keep_start};
  return kKernels;
}

}  // namespace depthmend::learned
