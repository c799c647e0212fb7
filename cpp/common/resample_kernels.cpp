#include "common/resample.h"
#include "common/simd.h"

namespace depthmend {
namespace {

using namespace simd;

DEPTHMEND_INLINE Floats gather(const float* in, Ints index) {
  Floats v{};
  for (int lane = 0; lane < kLanes; ++lane) v[lane] = in[index[lane]];
  return v;
}

// As gather, for indices below kVectors * kLanes, which a shuffle of registers can reach.
template <int kVectors>
DEPTHMEND_INLINE Floats gather_near(const float* in, Ints index) {
#if !defined(__clang__) && (defined(__AVX2__) || defined(__aarch64__))
  if constexpr (kVectors == 1) return __builtin_shuffle(load(in), index);
  if constexpr (kVectors == 2) return __builtin_shuffle(load(in), load(in + kLanes), index);
#endif
  return gather(in, index);
}

template <int kVectors>
DEPTHMEND_INLINE Floats mix_taps(const Axis& axis, const float* in, Ints index, int x) {
  Floats total{};
  for (int t = 0; t < axis.taps(); ++t) {
    total += load(axis.weight(t) + x) * gather_near<kVectors>(in + t, index);
  }
  return total;
}

void across(const Axis& axis, const float* in, float* __restrict out, int begin, int end) {
  const int32_t* first = axis.first();
  for (int x = begin; x < end || x % kBlock != 0; x += kLanes) {
    const Ints index = load(first + x) - first[x];
    const int span = first[x + kLanes - 1] - first[x];
    const float* start = in + first[x];
    if (span < kLanes) {
      store(out + x, mix_taps<1>(axis, start, index, x));
    } else if (span < 2 * kLanes) {
      store(out + x, mix_taps<2>(axis, start, index, x));
    } else {
      store(out + x, mix_taps<kBlock>(axis, start, index, x));
    }
  }
}

void down(const Axis& axis, const Plane& in, int y, float* __restrict out, int begin, int end) {
  const float* top = in.row(axis.first()[y]);
  for (int x = begin; x < end || x % kBlock != 0; x += kLanes) {
    Floats total{};
    for (int t = 0; t < axis.taps(); ++t) {
      total += axis.weight(t)[y] * load(top + t * in.stride() + x);
    }
    store(out + x, total);
  }
}

}  // namespace

const ResampleKernels& resample_kernels(simd::Target /*unused*/) {
  static constexpr ResampleKernels kKernels{across, down};
  return kKernels;
}

}  // namespace depthmend
