#include "learned/inputs/guide_kernels.h"

#include "common/shuffles.h"
#include "learned/inputs/guide_vectors.h"

namespace depthmend::learned {
namespace {

using namespace simd;

DEPTHMEND_INLINE void store_colours(const Floats (&colours)[3], float* const* out, int x) {
  for (int c = 0; c < 3; ++c) store(out[c] + x, colours[c]);
}

void read(const GuideBytes& guide, int count, float* const* out) {
  const GuideBytes in = guide;
  for (int x = 0; x < count; x += kLanes) {
    Floats colours[3];
    read_colours(in, x, count - x, colours);
    store_colours(colours, out, x);
  }
}

void halve(const GuideBytes& guide, int count, float* const* out) {
  const GuideBytes rows[] = {guide, {guide.first + guide.stride, guide.stride, guide.channels}};
  for (int x = 0; x < count; x += 2 * kLanes) {
    Ints red_and_blue{}, green{};
#pragma GCC unroll 2
    for (const GuideBytes& row : rows) {
      const auto left = reinterpret<Floats>(load_pixels(row, x, count - x));
      const auto right = reinterpret<Floats>(load_pixels(row, x + kLanes, count - x - kLanes));
      const auto even = reinterpret<Ints>(shuffle<EverySecond<0>>(left, right));
      const auto odd = reinterpret<Ints>(shuffle<EverySecond<1>>(left, right));
      red_and_blue += (even & 0xff00ff) + (odd & 0xff00ff);
      green += (even & 0xff00) + (odd & 0xff00);
    }
    Floats colours[3];
    to_colours(0.25F * to_floats(red_and_blue & 0xffff), 0.25F * to_floats(green >> 8),
               0.25F * to_floats(red_and_blue >> 16), colours);
    store_colours(colours, out, x / 2);
  }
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
  const int width = across.to();
  for (int x = 0; x < width; ++x) {
    Pixel total{};
    for (int t = 0; t < taps.count; ++t) {
      total += taps.weights[t * taps.stride + x] *
               load_as<Pixel>(scratch + channels * (taps.first[x] + t));
    }
    if (channels == 1) total = Pixel{} + total[0];
    for (int c = 0; c < 3; ++c) out[c][x] = total[c];
  }
  for (int x = 0; x < width; x += kLanes) {
    Floats colours[3];
    to_colours(load(out[0] + x), load(out[1] + x), load(out[2] + x), colours);
    store_colours(colours, out, x);
  }
}

}  // namespace

const GuideKernels& guide_kernels(simd::Target /*unused*/) {
  static constexpr GuideKernels kKernels{read, halve, reduce};
  return kKernels;
}

}  // namespace depthmend::learned
