#include "learned/guide_kernels.h"

#include "common/simd.h"

namespace depthmend::learned {
namespace {

using namespace simd;

DEPTHMEND_INLINE void write_colour(float r, float g, float b, float* const* out, int x) {
  out[0][x] = (r + g + b) * (1.0F / 3);
  out[1][x] = (r - b) * 0.5F;
  out[2][x] = (g + g - r - b) * 0.25F;
}

void read(const GuideBytes& guide, int count, float* const* out) {
  const uint8_t* in = guide.first;
  float* __restrict luma = out[0];
  float* __restrict red_blue = out[1];
  float* __restrict green = out[2];
  if (guide.channels == 1) {
    for (int x = 0; x < count; ++x) luma[x] = in[x], red_blue[x] = green[x] = 0;
    return;
  }
  const auto convert = [&](int x, Ints pixels) {
    const Ints r = pixels & 0xff, g = (pixels >> 8) & 0xff, b = (pixels >> 16) & 0xff;
    store(luma + x, to_floats(r + g + b) * (1.0F / 3));
    store(red_blue + x, to_floats(r - b) * 0.5F);
    store(green + x, to_floats(g + g - r - b) * 0.25F);
  };
  int x = 0;
  for (; x + kLanes <= count; x += kLanes) convert(x, load_triples(in + 3 * x));
  for (; x < count; ++x) write_colour(in[3 * x], in[3 * x + 1], in[3 * x + 2], out, x);
}

void mix_rows(const GuideBytes& in, const Taps& down, int y, int count, float* __restrict mixed) {
  const uint8_t* top = in.first + down.first[y] * in.stride;
  const ptrdiff_t stride = in.stride;
  int x = 0;
  for (; x + 2 * kLanes <= count; x += 2 * kLanes) {
    Floats totals[2] = {};
    for (int t = 0; t < down.count; ++t) {
      const float weight = down.weights[t * down.stride + y];
      for (int v = 0; v < 2; ++v) {
        totals[v] += weight * to_floats(load_bytes(top + t * stride + x + v * kLanes));
      }
    }
    for (int v = 0; v < 2; ++v) store(mixed + x + v * kLanes, totals[v]);
  }
  for (; x < count; ++x) {
    mixed[x] = 0;
    for (int t = 0; t < down.count; ++t) {
      mixed[x] += down.weights[t * down.stride + y] * static_cast<float>(top[t * stride + x]);
    }
  }
}

void reduce(const GuideBytes& in, const Axis& across, const Axis& down, int y, float* scratch,
            float* const* out) {
  using Pixel = float __attribute__((vector_size(16)));
  const int channels = in.channels;
  mix_rows(in, down.table(), y, channels * across.from(), scratch);
  const Taps taps = across.table();
  for (int x = 0, width = across.to(); x < width; ++x) {
    Pixel total{};
    for (int t = 0; t < taps.count; ++t) {
      total += taps.weights[t * taps.stride + x] *
               load_as<Pixel>(scratch + channels * (taps.first[x] + t));
    }
    if (channels == 1) total = Pixel{} + total[0];
    write_colour(total[0], total[1], total[2], out, x);
  }
}

}  // namespace

const GuideKernels& guide_kernels(simd::Target /*unused*/) {
  static constexpr GuideKernels kKernels{read, reduce};
  return kKernels;
}

}  // namespace depthmend::learned
