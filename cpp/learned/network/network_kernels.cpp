#include "learned/network/network_kernels.h"

#include "common/plane.h"
#include "common/shuffles.h"
#include "learned/model/layout.h"

namespace depthmend::learned {
namespace {

using namespace simd;

// Three vectors of four channels, their inputs and one weight fill sixteen registers.
template <int kSize, int kVectors>
DEPTHMEND_INLINE void convolve_block(const Convolution& layer, const Channels* rows, Channels out,
                                     int x) {
  const float* weight = layer.weights;
  const Floats least = splat(layer.rectified ? 0 : -__builtin_inff());
  const int32_t* offset = layer.offsets;
  const int32_t* end = layer.ends;
  for (int group = 0; group < layer.outputs; group += kGroup) {
    Floats sums[kGroup][kVectors];
#pragma GCC unroll 12
    for (int i = 0; i < kGroup * kVectors; ++i) {
      sums[i / kVectors][i % kVectors] = splat(layer.bias[group + i / kVectors]);
    }
#pragma GCC unroll 3
    for (int y = 0; y < kSize; ++y, ++end) {
      const float* start = rows[y].first + x;
      for (const int32_t* last = layer.offsets + *end; offset != last; ++offset, weight += kGroup) {
        const float* source = start + *offset;
        Floats in[kVectors];
#pragma GCC unroll 3
        for (int v = 0; v < kVectors; ++v) in[v] = load(source + v * kLanes);
#pragma GCC unroll 12
        for (int i = 0; i < kGroup * kVectors; ++i) {
          sums[i / kVectors][i % kVectors] += weight[i / kVectors] * in[i % kVectors];
        }
      }
    }
#pragma GCC unroll 12
    for (int i = 0; i < kGroup * kVectors; ++i) {
      store(out[group + i / kVectors] + x + i % kVectors * kLanes,
            max(sums[i / kVectors][i % kVectors], least));
    }
  }
}

// The lowest row is new, and has more channels than the processor follows by itself.
DEPTHMEND_INLINE void prefetch_next_block(Channels row, int channels) {
  for (int c = 0; c < channels; ++c) {
    for (int x = 3 * kLanes; x < 6 * kLanes; x += kBlock) __builtin_prefetch(row[c] + x + kBlock);
  }
}

template <int kSize>
void convolve_row(Convolution layer, const Channels* rows, Channels out, int count) {
  int x = 0;
  for (; count - x > 2 * kLanes; x += 3 * kLanes) {
    if constexpr (kSize > 1) prefetch_next_block(rows[kSize - 1].from(x), layer.inputs);
    convolve_block<kSize, 3>(layer, rows, out, x);
  }
  if (count - x > kLanes) {
    convolve_block<kSize, 2>(layer, rows, out, x);
  } else if (count > x) {
    convolve_block<kSize, 1>(layer, rows, out, x);
  }
}

void convolve(const Convolution& layer, const Channels* rows, Channels out, int count) {
  (layer.size == 1 ? convolve_row<1> : convolve_row<3>)(layer, rows, out, count);
}

void split(Channels in, int channels, int count, Channels cells) {
  for (int c = 0; c < channels; ++c) {
    for (int x = 0; 2 * x < count; x += kLanes) {
      const Floats left = load(in[c] + 2 * x);
      const Floats right = load(in[c] + 2 * x + kLanes);
      store(cells[2 * c] + x, shuffle<EverySecond<0>>(left, right));
      store(cells[2 * c + 1] + x, shuffle<EverySecond<1>>(left, right));
    }
    if (count % 2 != 0) cells[2 * c + 1][count / 2] = in[c][count - 1];
  }
}

void merge(Channels cells, int channels, int count, Channels row) {
  const auto add = [](float* to, Floats more) { store(to, max(load(to) + more, Floats{})); };
  for (int c = 0; c < channels; ++c) {
    for (int x = 0; x < count; x += 2 * kLanes) {
      const Floats even = load(cells[2 * c] + x / 2);
      const Floats odd = load(cells[2 * c + 1] + x / 2);
      add(row[c] + x, shuffle<Interleaved<0>>(even, odd));
      if (x + kLanes < count) add(row[c] + x + kLanes, shuffle<Interleaved<1>>(even, odd));
    }
  }
}

}  // namespace

const NetworkKernels& network_kernels(simd::Target /*unused*/) {
  static constexpr NetworkKernels kKernels{convolve, split, merge};
  return kKernels;
}

}  // namespace depthmend::learned
