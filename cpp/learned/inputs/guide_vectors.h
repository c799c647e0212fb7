// Reads the guide's bytes as vectors of colours. Include it only from kernel files.
#pragma once

#include "common/simd.h"
#include "learned/inputs/guide_kernels.h"

namespace depthmend::learned {

DEPTHMEND_INLINE void to_colours(simd::Floats r, simd::Floats g, simd::Floats b,
                                 simd::Floats (&out)[3]) {
  out[0] = (r + g + b) * (1.0F / 3);
  out[1] = (r - b) * 0.5F;
  out[2] = (g + g - r - b) * 0.25F;
}

// Red, green and blue in the low bytes of each lane, from column x on. After `left` pixels, the
// last is repeated.
DEPTHMEND_INLINE simd::Ints load_pixels(const GuideBytes& guide, int x, int left) {
  using namespace simd;
  const uint8_t* first = guide.first + x * guide.channels;
  if (left >= kLanes)
    return guide.channels == 1 ? load_bytes(first) * 0x010101 : load_triples(first);
  Ints pixels{};
  for (int lane = 0; lane < kLanes; ++lane) {
    const uint8_t* pixel = first + (lane < left ? lane : left - 1) * guide.channels;
    for (int c = 0; c < 3; ++c) pixels[lane] |= pixel[c % guide.channels] << (8 * c);
  }
  return pixels;
}

DEPTHMEND_INLINE void read_colours(const GuideBytes& guide, int x, int left,
                                   simd::Floats (&out)[3]) {
  using namespace simd;
  const Ints pixels = load_pixels(guide, x, left);
  to_colours(to_floats(pixels & 0xff), to_floats((pixels >> 8) & 0xff),
             to_floats((pixels >> 16) & 0xff), out);
}

}  // namespace depthmend::learned
