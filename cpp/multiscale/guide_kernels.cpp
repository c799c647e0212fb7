#include "common/simd.h"
#include "multiscale/bell.h"
#include "multiscale/kernels.h"

namespace depthmend::multiscale {
namespace {

using namespace simd;

// Pixels as 0x??BBGGRR. It reads 4 * kLanes bytes.
DEPTHMEND_INLINE Ints load_rgb(const uint8_t* bytes) {
#if defined(DEPTHMEND_KERNELS_AVX2) || defined(DEPTHMEND_KERNELS_AVX512)
  // Bytes move only within 16-byte lanes, so each lane first gets the three words of its pixels.
  const Ints lane = lane_indices();
  const Ints words = lane - (lane >> 2);
  const Ints within = (lane & 3) * 0x03030303 + 0x03020100;
#endif
#if defined(DEPTHMEND_KERNELS_AVX512)
  const __m512i spread =
      _mm512_maskz_permutexvar_epi32(0xffff, reinterpret<__m512i>(words), load_as<__m512i>(bytes));
  return reinterpret<Ints>(_mm512_shuffle_epi8(spread, reinterpret<__m512i>(within)));
#elif defined(DEPTHMEND_KERNELS_AVX2)
  const __m256i spread =
      _mm256_permutevar8x32_epi32(load_as<__m256i>(bytes), reinterpret<__m256i>(words));
  return reinterpret<Ints>(_mm256_shuffle_epi8(spread, reinterpret<__m256i>(within)));
#else
  return Ints{load_as<int32_t>(bytes), load_as<int32_t>(bytes + 3), load_as<int32_t>(bytes + 6),
              load_as<int32_t>(bytes + 9)};
#endif
}

DEPTHMEND_INLINE Ints load_pixels(const depthmend_frame& frame, const uint8_t* row, int x) {
  const int left = frame.guide_width - x;
  if (frame.guide_channels == 3 && 3 * left >= 4 * kLanes) return load_rgb(row + ptrdiff_t{3} * x);
  if (frame.guide_channels == 1 && left >= kLanes) {
    using Bytes = uint8_t __attribute__((vector_size(kLanes)));
    return __builtin_convertvector(load_as<Bytes>(row + x), Ints) * 0x010101;
  }
  Ints pixels{};
  for (int lane = 0; lane < kLanes && lane < left; ++lane) {
    const uint8_t* pixel = row + ptrdiff_t{x + lane} * frame.guide_channels;
    pixels[lane] =
        frame.guide_channels == 1 ? pixel[0] * 0x010101 : pixel[0] | pixel[1] << 8 | pixel[2] << 16;
  }
  return pixels;
}

void convert(const depthmend_frame& frame, int y, Span span, float weight, bool add,
             float* const* sums) {
  const uint8_t* row = frame.guide + ptrdiff_t{y} * frame.guide_stride;
  for (int x = span.begin; x < span.end; x += kLanes) {
    const Ints pixels = load_pixels(frame, row, x);
    const Floats red = to_floats(pixels & 0xff);
    const Floats green = to_floats((pixels >> 8) & 0xff);
    const Floats blue = to_floats((pixels >> 16) & 0xff);
    // Orthogonal axes that treat red and blue alike, so BGR and RGB give the same weights.
    const Floats channels[3] = {(red + green + blue) * 0.33333333F, (red - blue) * 0.40824829F,
                                (red + blue - 2.0F * green) * 0.23570226F};
    for (int c = 0; c < 3; ++c) {
      store(sums[c] + x, add ? load(sums[c] + x) + weight * channels[c] : weight * channels[c]);
    }
  }
}

// One row of a level, or of the coarser one.
struct Row {
  const float* depth;
  const float* color[3];
};

DEPTHMEND_INLINE Row row_of(const Plane& depth, const Plane* color, int y) {
  return {depth.row(y), {color[0].row(y), color[1].row(y), color[2].row(y)}};
}

// An axis that does not grow has one tap. Its second is then the same pixel, with no weight.
DEPTHMEND_INLINE Floats picked(const Enlargement& e, const Row& own, const Row (&parents)[2],
                               float upper_share, int x) {
  const int left = e.x.first[x];
  const Ints columns = load(e.x.first + x) - left;
  const Floats blind = load(own.depth + x);
  const Floats left_share = load(e.x.weights + x);
  Floats total = splat(1e-30F);
  Floats correction{};
  const auto add = [&](const Row& row, int column, Floats share) __attribute__((always_inline)) {
    const auto parent = [&](const float* plane) __attribute__((always_inline)) {
      return gather_near<1>(plane + column, columns);
    };
    const Floats luma = parent(row.color[0]) - load(own.color[0] + x);
    const Floats blue = parent(row.color[1]) - load(own.color[1] + x);
    const Floats red = parent(row.color[2]) - load(own.color[2] + x);
    const Floats offset = parent(row.depth) - blind;
    const Floats alike =
        bell(e.luma_scale * luma * luma + e.chroma_scale * (blue * blue + red * red));
    const Floats weight =
        share * (e.color_floor + alike) * bell(e.bandwidth_scale * offset * offset);
    total += weight;
    correction += weight * offset;
  };
  const int right = left + e.x.count - 1;
  add(parents[0], left, upper_share * left_share);
  add(parents[0], right, upper_share * (1.0F - left_share));
  add(parents[1], left, (1 - upper_share) * left_share);
  add(parents[1], right, (1 - upper_share) * (1.0F - left_share));
  return correction / total;
}

void pick(const Enlargement& enlargement, const Band& band) {
  const Enlargement e = enlargement;  // a private copy, which stores cannot alias
  for (int y = band.begin; y < band.end; ++y) {
    const Row own = row_of(*e.depth, e.color, y);
    const Row parents[2] = {row_of(*e.coarse_depth, e.coarse_color, e.y.first[y]),
                            row_of(*e.coarse_depth, e.coarse_color, e.y.first[y] + e.y.count - 1)};
    const float* criticals = e.critical->row(y);
    float* depth = e.depth->row(y);
    for (const Span span : e.region->row(y)) {
      for (int x = span.begin; x < span.end; x += kLanes) {
        const Floats critical = load(criticals + x);
        if (!any(critical > 0)) continue;
        store(depth + x, load(depth + x) + critical * picked(e, own, parents, e.y.weights[y], x));
      }
    }
  }
}

}  // namespace

const GuideKernels& guide_kernels(simd::Target /*unused*/) {
  static constexpr GuideKernels kKernels{convert, pick};
  return kKernels;
}

}  // namespace depthmend::multiscale
