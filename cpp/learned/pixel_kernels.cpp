#include "learned/pixel_kernels.h"

#include <cfloat>

#include "common/shuffles.h"
#include "common/vector_math.h"
#include "learned/layout.h"

namespace depthmend::learned {
namespace {

using namespace simd;

constexpr float kLog2E = 1.44269504F;
constexpr float kHoleConfidence = 1e-4F;

// It also turns NaN into `low`, so that no model's weights can make a result that is not finite.
DEPTHMEND_INLINE Floats clamp(Floats x, float low, float high) {
  return min(max(x, splat(low)), splat(high));
}

DEPTHMEND_INLINE Floats limited_exp(Floats x) { return exp2(clamp(x, -16, 16) * kLog2E); }

// A quarter of log2(1 + |x|) with x's sign, linear between powers of two: the bits of a float.
DEPTHMEND_INLINE Floats squash(Floats x) {
  const Floats size = to_floats(reinterpret<Ints>(abs(x) + 1) - 0x3f800000) * 0x1p-25F;
  return reinterpret<Floats>(reinterpret<Ints>(size) | (reinterpret<Ints>(x) & INT32_MIN));
}

DEPTHMEND_INLINE Floats at(const Window& window, int x, int dx = 0, int dy = 0) {
  return load(window.rows[2 + dy] + x + dx);
}

void read_guide(const uint8_t* in, int channels, int count, float* const* out) {
  float* __restrict luma = out[0];
  float* __restrict red_blue = out[1];
  float* __restrict green = out[2];
  if (channels == 1) {
    for (int x = 0; x < count; ++x) luma[x] = in[x], red_blue[x] = green[x] = 0;
    return;
  }
  // A pixel is read with the next one's first byte, so the last is left to the plain loop.
  int x = 0;
  for (; x + kLanes < count; x += kLanes) {
    Ints pixels{};
    for (int lane = 0; lane < kLanes; ++lane) pixels[lane] = load_as<int32_t>(in + 3 * (x + lane));
    const Ints r = pixels & 0xff, g = (pixels >> 8) & 0xff, b = (pixels >> 16) & 0xff;
    store(luma + x, to_floats(r + g + b) * (1.0F / 3));
    store(red_blue + x, to_floats(r - b) * 0.5F);
    store(green + x, to_floats(g + g - r - b) * 0.25F);
  }
  for (; x < count; ++x) {
    const int r = in[3 * x], g = in[3 * x + 1], b = in[3 * x + 2];
    luma[x] = static_cast<float>(r + g + b) * (1.0F / 3);
    red_blue[x] = static_cast<float>(r - b) * 0.5F;
    green[x] = static_cast<float>(g + g - r - b) * 0.25F;
  }
}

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

void features(const TileInputs& inputs, int count, Channels out, Channels terms) {
  const TileInputs in = inputs;  // a copy, which no store can change
  for (int x = 0; x < count; x += kLanes) {
    prefetch_next_rows(in, x);
    const Floats across = contrast(in, x, 1, 0);
    const Floats down = contrast(in, x, 0, 1);
    const Floats pull = pull_at(in, x);
    store(terms[kSquareAcross] + x, across);
    store(terms[kSquareDown] + x, down);
    store(terms[kRawPull] + x, pull);
    store(out[kContrastAcross] + x, squash(across));
    store(out[kContrastDown] + x, squash(down));
    store(out[kPull] + x, squash(pull));
  }
  for (int x = 0; x < count; x += kLanes) {
    const Floats start = at(in.start, x);
    const Floats high = load(in.high + x);
    const Floats low = load(in.low + x);
    store(out[kStepAcross] + x, squash(at(in.start, x, 1, 0) - start - load(in.slope_across + x)));
    store(out[kStepDown] + x, squash(at(in.start, x, 0, 1) - start - load(in.slope_down + x)));
    store(out[kResidual] + x, squash(load(in.residual + x)));
    store(out[kProminence] + x, squash(start - load(in.mean_depth + x)));
    store(out[kBrightness] + x,
          squash((at(in.colour[0], x) - load(in.mean_luma + x)) * in.colour_scale));
    store(out[kRelief] + x, squash(high - low));
    store(out[kPosition] + x, ((start - low) - (high - start)) / (high - low + 1));
    store(out[kConfidence] + x, load(in.confidence + x));
    store(out[kEarlierBound] + x, 0.5F * load(in.bound + x));
  }
}

DEPTHMEND_INLINE Floats target_at(const TileInputs& in, Channels terms, Channels outputs, int x) {
  const Floats start = at(in.start, x);
  const Floats lean = 1 - 2 / (1 + limited_exp(2 * load(outputs[kLean] + x)));
  const Floats room = lean > 0 ? load(in.high + x) - start : start - load(in.low + x);
  const Floats shift = lean * room +
                       (1 + load(outputs[kResidualGain] + x)) * load(in.residual + x) +
                       load(outputs[kPullGain] + x) * load(terms[kRawPull] + x);
  return clamp(start + scaled(load(in.activity + x), shift), -1e8F, 1e8F);
}

void assemble(const TileInputs& inputs, Channels terms, Channels outputs, const Assembly& assembly,
              int count, const TileSystem& system) {
  const TileInputs in = inputs;
  const TileSystem out = system;
  const Assembly rules = assembly;
  for (int x = 0; x < count; x += kLanes) {
    const Floats activity = load(in.activity + x);
    Floats trust = limited_exp(scaled(activity, load(outputs[kLogTrust] + x)));
    if (rules.first) trust *= load(in.confidence + x) + kHoleConfidence;
    store(out.weight + x, trust);
    store(out.sum + x, trust * target_at(in, terms, outputs, x));
    if (out.bound == nullptr) continue;
    store(out.bound + x, scaled(activity, load(outputs[kLogBound] + x)) +
                             (rules.first ? Floats{} : load(in.bound + x)));
  }
  for (int x = 0; x < count; x += kLanes) {
    const Floats by_colour = limited_exp(load(outputs[kLogByColour] + x));
    const Floats by_step = limited_exp(load(outputs[kLogByStep] + x));
    const Floats share = min(splat(1), 1.5F / (1 + limited_exp(-load(outputs[kSlopeShare] + x))));
#pragma GCC unroll 2
    for (int axis = 0; axis < 2; ++axis) {
      const Floats slope = load((axis == 0 ? in.slope_across : in.slope_down) + x);
      const Floats step = at(in.current, x, 1 - axis, axis) - at(in.current, x) - slope;
      const Floats resistance = limited_exp(load(outputs[kLogResistanceAcross + axis] + x)) +
                                by_colour * load(terms[kSquareAcross + axis] + x) +
                                by_step * step * step;
      store(out.link[axis] + x, load(in.activity + x) / (1 + rules.resistance_scale * resistance));
      store(out.rise[axis] + x, share * slope);
    }
  }
  if (out.log_bandwidth == nullptr) return;
  const auto log_bandwidth = [&](int x) {
    return scaled(load(in.activity + x), -0.5F * clamp(load(outputs[kLogByStep] + x), -16, 16));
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

void restore_row(const Scale& units, const float* depth, const float* log_width, int count,
                 float* depth_out, float* width_out) {
  const Scale scale = units;
  for (int x = 0; x < count; x += kLanes) {
    Floats value = load(depth + x) * scale.signed_unit + scale.centre;
    Floats width = limited_exp(load(log_width + x)) * __builtin_fabsf(scale.signed_unit);
    if (scale.inverse) value = 1 / max(value, splat(FLT_MIN));
    value = clamp(value, scale.lowest, scale.highest);
    if (scale.inverse) width = width * value * value;
    width = clamp(width, FLT_MIN, FLT_MAX);
    if (count - x >= kLanes) {
      store(depth_out + x, value);
      store(width_out + x, width);
    } else {
      std::memcpy(depth_out + x, &value, (count - x) * sizeof(float));
      std::memcpy(width_out + x, &width, (count - x) * sizeof(float));
    }
  }
}

}  // namespace

const PixelKernels& pixel_kernels(simd::Target /*unused*/) {
  static constexpr PixelKernels kKernels{read_guide, extremes,   activity,   features,
                                         assemble,   keep_start, restore_row};
  return kKernels;
}

}  // namespace depthmend::learned
