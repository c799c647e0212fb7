#include "learned/finish/finish_kernels.h"

#include "common/pixel_math.h"

namespace depthmend::learned {
namespace {

using namespace simd;

constexpr float kLeastSpan = 0.1F;

struct Fit {
  Floats slopes[3];  // of depth by each colour
  Floats explained;  // their share of the depth's variance
  Floats contrast;   // the colours' variance
};

// Over 3 x 3 pixels, as differences from the middle one, which keeps the digits.
DEPTHMEND_INLINE Fit fit_colours(const CoarseTile& in, int x) {
  constexpr float kNinth = 1.0F / 9;
  Floats steps[9];
  Floats mean{};
  Floats variance{};
#pragma GCC unroll 9
  for (int i = 0; i < 9; ++i) {
    steps[i] = at(in.depth, x, i % 3 - 1, i / 3 - 1) - at(in.depth, x);
    mean += steps[i] * kNinth;
    variance += steps[i] * steps[i];
  }
  Fit fit{};
  for (int c = 0; c < 3; ++c) {
    Floats sum{}, squares{}, products{};
#pragma GCC unroll 9
    for (int i = 0; i < 9; ++i) {
      const Floats change = at(in.colour[c], x, i % 3 - 1, i / 3 - 1) - at(in.colour[c], x);
      sum += change, squares += change * change, products += change * steps[i];
    }
    fit.slopes[c] = (products - sum * mean) * (kNinth * in.colour_scale);
    fit.contrast += (squares - sum * sum * kNinth) * (kNinth * in.colour_scale * in.colour_scale);
  }
  const Floats per_contrast = 1 / (fit.contrast + 0.1F);
  for (Floats& slope : fit.slopes) {
    fit.explained += slope * slope * per_contrast;
    slope *= per_contrast;
  }
  fit.explained /= variance * kNinth - mean * mean + 0.01F;
  return fit;
}

void observe(const CoarseTile& tile, int count, Channels out) {
  const CoarseTile in = tile;
  for (int x = 0; x < count; x += kLanes) {
    const Floats high = load(in.high + x), low = load(in.low + x);
    const Floats left = at(in.depth, x, -2, 0), right = at(in.depth, x, 2, 0);
    const Floats above = at(in.depth, x, 0, -2), below = at(in.depth, x, 0, 2);
    const Floats higher = max(high, max(max(left, right), max(above, below)));
    const Floats lower = min(low, min(min(left, right), min(above, below)));
    const Floats span = high - low + kLeastSpan;
    const Fit fit = fit_colours(in, x);
    const Floats features[kFinishFeatures] = {squash(span),
                                              4 * span / (higher - lower + kLeastSpan) - 3,
                                              fit.explained,
                                              squash(fit.contrast),
                                              0.5F * load(in.bound + x),
                                              abs(2 * at(in.depth, x) - high - low) / span,
                                              load(in.activity + x),
                                              squash(span * (1 / in.plain_bend))};
    for (int i = 0; i < kFinishFeatures; ++i) store(out[i] + x, features[i]);
    store(out[kHigher] + x, higher);
    store(out[kLower] + x, lower);
    for (int c = 0; c < 3; ++c) store(out[kSlope + c] + x, fit.slopes[c]);
  }
}

void conclude(const CoarseTile& tile, Channels findings, Channels outputs, int count,
              float* const* lessons) {
  const CoarseTile in = tile;
  for (int x = 0; x < count; x += kLanes) {
    const Floats high = load(in.high + x), low = load(in.low + x);
    const Floats widening = sigmoid(load(outputs[kWidening] + x));
    store(lessons[kUpperSide] + x, high + widening * (load(findings[kHigher] + x) - high));
    store(lessons[kLowerSide] + x, low + widening * (load(findings[kLower] + x) - low));
    const Floats by_colour = 4 * in.colour_scale * limited_exp(load(outputs[kLogByHint] + x));
    Floats offset{};
    for (int c = 0; c < 3; ++c) {
      const Floats gain = by_colour * load(findings[kSlope + c] + x);
      store(lessons[kGain + c] + x, gain);
      offset += gain * at(in.colour[c], x);
    }
    store(lessons[kOffset] + x, offset);
    store(lessons[kByPlace] + x, limited_exp(load(outputs[kLogByPlace] + x)));
    store(lessons[kShare] + x,
          load(in.activity + x) * min(splat(1), 1.5F * sigmoid(load(outputs[kLeanShare] + x))));
  }
}

void apply(Channels lessons, Channels colour, int count, float* depth) {
  for (int x = 0; x < count; x += kLanes) {
    const Floats start = load(depth + x);
    const Floats above = load(lessons[kUpperSide] + x) - start;
    const Floats below = start - load(lessons[kLowerSide] + x);
    Floats vote = load(lessons[kByPlace] + x) * (below - above) - load(lessons[kOffset] + x);
    for (int c = 0; c < 3; ++c) vote += load(lessons[kGain + c] + x) * load(colour[c] + x);
    const Floats lean = tanh(vote / (above + below + kLeastSpan));
    store(depth + x, start + load(lessons[kShare] + x) * lean * (lean > 0 ? above : below));
  }
}

}  // namespace

const FinishKernels& finish_kernels(simd::Target /*unused*/) {
  static constexpr FinishKernels kKernels{observe, conclude, apply};
  return kKernels;
}

}  // namespace depthmend::learned
