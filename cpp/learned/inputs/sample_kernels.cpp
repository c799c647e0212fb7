#include "learned/inputs/sample_kernels.h"

#include "common/pixel_math.h"
#include "common/shuffles.h"
#include "measurement/sample_vectors.h"

namespace depthmend::learned {
namespace {

using namespace simd;

// Keeps every square and sum finite.
constexpr float kLargestValue = 1e7;
constexpr int kInBin = 4;

void normalise(const SampleRow& in, const Normalisation& normalisation, SampleLine out) {
  const Normalisation rule = normalisation;
  for_samples(in, [&](int x, Floats value, Floats confidence) {
    const Floats way = rule.inverse ? (rule.median - value) / value : value - rule.median;
    store(out.values + x, keep(confidence > 0, clamp(way * rule.factors[0] * rule.factors[1],
                                                     -kLargestValue, kLargestValue)));
    store(out.confidence + x, confidence);
  });
}

DEPTHMEND_INLINE void load_bins(const float* upper, const float* lower, Floats (&out)[kInBin]) {
  for (int half = 0; half < 2; ++half) {
    const float* row = half == 0 ? upper : lower;
    out[2 * half] = shuffle<EverySecond<0>>(load(row), load(row + kLanes));
    out[2 * half + 1] = shuffle<EverySecond<1>>(load(row), load(row + kLanes));
  }
}

// Of those that are valid. Of two in the middle, the nearer one.
DEPTHMEND_INLINE Floats median_of(const Floats (&values)[kInBin], const Floats (&weights)[kInBin]) {
  Floats known[kInBin];
  Ints count{};
#pragma GCC unroll 4
  for (int i = 0; i < kInBin; ++i) {
    known[i] = weights[i] > 0 ? values[i] : splat(kLargestValue);
    count -= weights[i] > 0;
  }
  const Floats lows[] = {min(known[0], known[1]), min(known[2], known[3])};
  const Floats second =
      min(max(lows[0], lows[1]), min(max(known[0], known[1]), max(known[2], known[3])));
  return keep(count > 0, count > 2 ? second : min(lows[0], lows[1]));
}

void bin(SampleLine upper, SampleLine lower, int samples, SampleLine out, float* sides) {
  constexpr float kLeastWeight = 1e-30F;
  for (int x = 0; 2 * x < samples; x += kLanes) {
    Floats values[kInBin], weights[kInBin];
    load_bins(upper.values + 2 * x, lower.values + 2 * x, values);
    load_bins(upper.confidence + 2 * x, lower.confidence + 2 * x, weights);
    const Floats median = median_of(values, weights);
    Floats sum{}, total{};
#pragma GCC unroll 4
    for (int i = 0; i < kInBin; ++i) {
      const Floats way = values[i] - median;
      const Floats near = max(1 - way * way * (1 / (kSameSide * kSameSide)), Floats{});
      sum += weights[i] * near * near * way;
      total += weights[i] * near * near;
    }
    const Floats side = median + sum / max(total, splat(kLeastWeight));
    sum = total = Floats{};
#pragma GCC unroll 4
    for (int i = 0; i < kInBin; ++i) {
      sum += weights[i] * clamp(values[i] - side, -kSameSide, kSameSide);
      total += weights[i];
    }
    store(sides + x, side);
    store(out.values + x, side + sum / max(total, splat(kLeastWeight)));
    // The least confidence stays above 0, or a frame could lose its only sample.
    store(out.confidence + x, keep(total > 0, max(total * (1.0F / kInBin), splat(FLT_MIN))));
  }
}

}  // namespace

const SampleKernels& sample_kernels(simd::Target /*unused*/) {
  static constexpr SampleKernels kKernels{normalise, bin};
  return kKernels;
}

}  // namespace depthmend::learned
