#include "learned/sample_kernels.h"

#include "common/simd.h"

namespace depthmend::learned {
namespace {

using namespace simd;

// Keeps every square and sum finite.
constexpr float kLargestValue = 1e7;

// Calls `body(x, values, confidence)` for each vector. Past the row's end there are holes.
template <typename Body>
DEPTHMEND_INLINE void for_samples(const SampleRow& row, Body body) {
  const SampleRow in = row;
  for (int x = 0; x < in.count; x += kLanes) {
    const int left = in.count - x;
    const Floats value = load_first(in.values + x, left);
    const Floats weight = in.weights != nullptr ? load_first(in.weights + x, left)
                                                : keep(lane_indices() < left, splat(1));
    const Ints valid = (value >= in.least) & (value <= FLT_MAX) & (weight >= FLT_MIN);
    body(x, value, keep(valid, min(weight, splat(1))));
  }
}

Census count(const SampleRow& in) {
  Ints valid{};
  Floats low = splat(FLT_MAX);
  Floats high = -low;
  for_samples(in, [&](int /*x*/, Floats value, Floats confidence) {
    valid -= confidence > 0;
    low = min(low, confidence > 0 ? value : splat(FLT_MAX));
    high = max(high, confidence > 0 ? value : splat(-FLT_MAX));
  });
  Census census{0, FLT_MAX, -FLT_MAX};
  for (int lane = 0; lane < kLanes; ++lane) {
    census.valid += valid[lane];
    if (low[lane] < census.lowest) census.lowest = low[lane];
    if (high[lane] > census.highest) census.highest = high[lane];
  }
  return census;
}

// In doubles, because the samples may have any size.
RowMoments normalise(const SampleRow& in, const Normalisation& normalisation, float* values,
                     float* confidence) {
  const Normalisation rule = normalisation;
  const int width = in.count;
  for_samples(in, [&](int x, Floats value, Floats weight) {
    store(values + x, weight > 0 ? value : splat(1));
    store(confidence + x, weight);
  });
  if (rule.inverse) {
    for (int x = 0; x < width; ++x) {
      values[x] = static_cast<float>((1.0 / values[x] - rule.centre) * rule.scale);
    }
  } else {
    for (int x = 0; x < width; ++x) {
      values[x] = static_cast<float>((values[x] - rule.centre) * rule.scale);
    }
  }
  for (int x = 0; x < width; x += kLanes) {
    const Floats limited = min(max(load(values + x), splat(-kLargestValue)), splat(kLargestValue));
    store(values + x, keep(load(confidence + x) > 0, limited));
  }
  double n = 0, x = 0, v = 0, xx = 0, xv = 0, vv = 0;
#pragma omp simd reduction(+ : n, x, v, xx, xv, vv)
  for (int i = 0; i < width; ++i) {
    const double known = confidence[i] > 0 ? 1.0F : 0.0F;
    const double value = values[i];
    n += known, x += known * i, xx += known * i * i;
    v += value, xv += value * i, vv += value * value;
  }
  return {n, x, v, xx, xv, vv};
}

DEPTHMEND_INLINE Floats height_at(Ramp ramp, int x) {
  return ramp.start + ramp.slope * to_floats(lane_indices() + x);
}

void level(const float* values, const float* confidence, Ramp ramp, int count,
           const PooledRow& row) {
  const PooledRow out = row;
  for (int x = 0; x < count; x += kLanes) {
    const Ints known = load(confidence + x) > 0;
    store(out.weights + x, keep(known, splat(1)));
    store(out.sums + x, keep(known, load(values + x) - height_at(ramp, x)));
  }
}

void pool(int count, const PooledRow& pooled) {
  const PooledRow row = pooled;
  for (int x = 0; x < count; x += kLanes) {
    const Floats weight = load(row.weights + x);
    store(row.sums + x, load(row.sums + x) / max(weight, splat(0.25F)));
    store(row.weights + x, min(4 * weight, splat(1)));
  }
}

void top_up(const float* guess, int count, const PooledRow& pooled) {
  const PooledRow row = pooled;
  for (int x = 0; x < count; x += kLanes) {
    const Floats lack = 1 - load(row.weights + x);
    store(row.sums + x, load(row.sums + x) + lack * load(guess + x));
    store(row.reach + x, lack * (1 + load(row.reach + x)));
  }
}

void fill(const PooledRow& pooled, Ramp ramp, int count, float* values) {
  const PooledRow row = pooled;
  for (int x = 0; x < count; x += kLanes) {
    store(values + x,
          load(row.weights + x) > 0 ? load(values + x) : load(row.sums + x) + height_at(ramp, x));
  }
}

}  // namespace

const SampleKernels& sample_kernels(simd::Target /*unused*/) {
  static constexpr SampleKernels kKernels{count, normalise, level, pool, top_up, fill};
  return kKernels;
}

}  // namespace depthmend::learned
