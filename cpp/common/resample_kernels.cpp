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

template <int kPlanes>
DEPTHMEND_INLINE void enlarge_some(const Taps& across, const Taps& down, const Plane* const* in,
                                   const Tile& tile, Channels out) {
  const ptrdiff_t stride = in[0]->stride();
  const float lower_share = down.weights[down.stride + tile.y];
  const float* tops[kPlanes];
  for (int i = 0; i < kPlanes; ++i) tops[i] = in[i]->row(down.first[tile.y]);
  const int32_t* firsts = across.first + tile.x;
  const float* shares = across.weights + tile.x;
  for (int x = 0, end = round_up_to_block(tile.count); x < end; x += kLanes) {
    const int first = firsts[x];
    const Ints index = load(firsts + x) - first;
    // Both are 0 in the padding, which therefore stays 0.
    const Floats left_share = load(shares + x);
    const Floats right_share = load(shares + across.stride + x);
#pragma GCC unroll 4
    for (int i = 0; i < kPlanes; ++i) {
      const Floats top = load(tops[i] + first);
      const Floats mixed = top + lower_share * (load(tops[i] + first + stride) - top);
      store(out[i] + x,
            left_share * permute(mixed, index) + right_share * permute(mixed, index + 1));
    }
  }
}

void enlarge(const Axis& x, const Axis& y, const Plane* const* in, int planes, const Tile& tile,
             Channels out) {
  int i = 0;
  for (; i + 4 <= planes; i += 4) {
    enlarge_some<4>(x.table(), y.table(), in + i, tile, out.from_channel(i));
  }
  for (; i < planes; ++i) enlarge_some<1>(x.table(), y.table(), in + i, tile, out.from_channel(i));
}

}  // namespace

const ResampleKernels& resample_kernels(simd::Target /*unused*/) {
  static constexpr ResampleKernels kKernels{across, down, enlarge};
  return kKernels;
}

}  // namespace depthmend
