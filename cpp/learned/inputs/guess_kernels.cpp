#include "learned/inputs/guess_kernels.h"

#include "common/simd.h"

namespace depthmend::learned {
namespace {

using namespace simd;

RowMoments sum(const float* values, const float* confidence, int count) {
  double n = 0, x = 0, v = 0, xx = 0, xv = 0, vv = 0;
#pragma omp simd reduction(+ : n, x, v, xx, xv, vv)
  for (int i = 0; i < count; ++i) {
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

const GuessKernels& guess_kernels(simd::Target /*unused*/) {
  static constexpr GuessKernels kKernels{sum, level, pool, top_up, fill};
  return kKernels;
}

}  // namespace depthmend::learned
