#include "common/resample.h"
#include "common/simd.h"

namespace depthmend {
namespace {

using namespace simd;

// The commonest counts of taps get unrolled loops; 0 stands for any other.
template <int kCount>
struct Count {
  [[gnu::always_inline]] static int of(const Taps& taps) {
    return kCount > 0 ? kCount : taps.count;
  }
};

template <typename Body>
DEPTHMEND_INLINE void with_count(const Taps& taps, Body body) {
  if (taps.count == 2) {
    body(Count<2>{});
  } else if (taps.count == 3) {
    body(Count<3>{});
  } else {
    body(Count<0>{});
  }
}

template <int kVectors>
DEPTHMEND_INLINE Floats mix_taps(const Taps& taps, int count, const float* in, Ints index, int x) {
  Floats total{};
  for (int t = 0; t < count; ++t) {
    total += load(taps.weights + t * taps.stride + x) * gather_near<kVectors>(in + t, index);
  }
  return total;
}

void across(const Axis& axis, const float* in, float* __restrict out, int begin, int end) {
  const Taps taps = axis.table();
  with_count(
      taps, [&](auto count) __attribute__((always_inline)) {
        for (int x = begin; x < end || x % kBlock != 0; x += kLanes) {
          const Ints index = load(taps.first + x) - taps.first[x];
          const int span = taps.first[x + kLanes - 1] - taps.first[x];
          const float* start = in + taps.first[x];
          if (span < kLanes) {
            store(out + x - begin, mix_taps<1>(taps, count.of(taps), start, index, x));
          } else if (span < 2 * kLanes) {
            store(out + x - begin, mix_taps<2>(taps, count.of(taps), start, index, x));
          } else {
            store(out + x - begin, mix_taps<kBlock>(taps, count.of(taps), start, index, x));
          }
        }
      });
}

// A whole block at a time, so that each weight is fetched once for several vectors.
void down(const Axis& axis, const Plane& in, int y, float* __restrict out, int begin, int end) {
  constexpr int kVectors = kBlock / kLanes;
  const Taps taps = axis.table();
  const ptrdiff_t stride = in.stride();
  const float* top = in.row(taps.first[y]);
  with_count(
      taps, [&](auto count) __attribute__((always_inline)) {
        for (int x = begin; x < end; x += kBlock) {
          __builtin_prefetch(top + count.of(taps) * stride + x);
          Floats totals[kVectors] = {};
          for (int t = 0; t < count.of(taps); ++t) {
            const float weight = taps.weights[t * taps.stride + y];
            for (int v = 0; v < kVectors; ++v)
              totals[v] += weight * load(top + t * stride + x + v * kLanes);
          }
          for (int v = 0; v < kVectors; ++v) store(out + x + v * kLanes, totals[v]);
        }
      });
}

}  // namespace

const ResampleKernels& resample_kernels(simd::Target /*unused*/) {
  static constexpr ResampleKernels kKernels{across, down};
  return kKernels;
}

}  // namespace depthmend
