// Elementary functions and half-precision storage, for kernel files. They need denormals flushed.
#pragma once

#include "common/simd.h"

namespace depthmend::simd {

// 2^x for x up to 127, with a relative error below 3e-6. It is exactly 0 below -127.
DEPTHMEND_INLINE Floats exp2(Floats x) {
  const auto near_zero = [](Floats f) {
    return 1 + f * (0.693124193F + f * (0.240240986F + f * (0.0559064276F + f * 0.00958285345F)));
  };
#ifdef DEPTHMEND_KERNELS_AVX512
  const Floats fraction = _mm512_maskz_reduce_ps(0xffff, x, _MM_FROUND_NO_EXC);
  return _mm512_maskz_scalef_ps(0xffff, near_zero(fraction), x - fraction);
#else
  // Adding this rounds to a whole number, and leaves it in the low bits with the exponent's bias.
  constexpr float kRounder = (3 << 22) + 127;
#ifdef DEPTHMEND_KERNELS_AVX2
  x = _mm256_max_ps(x, splat(-127));
#else
  x = max(x, splat(-127));
#endif
  const Floats rounded = x + kRounder;
  const auto power = reinterpret<Floats>(reinterpret<Words>(rounded) << 23);
  return power * near_zero(x - (rounded - kRounder));
#endif
}

// For a positive normal x, with an error below 2e-6. The lanes of a row's padding may hold any
// bits, so the arithmetic on them is unsigned.
DEPTHMEND_INLINE Floats log(Floats x) {
  // The mantissa is taken from the square root of a half to that of two.
  const auto bits = reinterpret<Words>(x);
  const Ints exponent = reinterpret<Ints>(bits - 0x3f3504f3) >> 23;
  const auto mantissa = reinterpret<Floats>(bits - (reinterpret<Words>(exponent) << 23));
  const Floats s = (mantissa - 1) / (mantissa + 1);
  return 0.693147181F * to_floats(exponent) + s * (2 + s * s * (2.0F / 3 + s * s * 0.4F));
}

DEPTHMEND_INLINE Floats sqrt(Floats x) {
#if defined(DEPTHMEND_KERNELS_AVX512)
  return _mm512_maskz_sqrt_ps(0xffff, x);
#elif defined(DEPTHMEND_KERNELS_AVX2)
  return _mm256_sqrt_ps(x);
#elif defined(__aarch64__)
  return vsqrtq_f32(x);
#else
  return _mm_sqrt_ps(x);
#endif
}

// For x from 0 to 1e9, with an error below 1e-6. The angle is halved twice, for the series.
DEPTHMEND_INLINE Floats atan(Floats x) {
  for (int i = 0; i < 2; ++i) x /= 1 + sqrt(1 + x * x);
  Floats series{};
  for (int n = 15; n > 0; n -= 2) series = 1.0F / static_cast<float>(n) - x * x * series;
  return 4 * x * series;
}

// Halves here are finite and not negative. Those below 2^-14 may become 0.
#if defined(DEPTHMEND_KERNELS_AVX512)

DEPTHMEND_INLINE Floats load_halves(const uint16_t* from) {
  return _mm512_maskz_cvtph_ps(0xffff, load_as<__m256i>(from));
}
DEPTHMEND_INLINE __m256i to_halves(Floats v) {
  return _mm512_maskz_cvtps_ph(0xffff, v, _MM_FROUND_TO_NEAREST_INT);
}

#elif defined(DEPTHMEND_KERNELS_AVX2)

DEPTHMEND_INLINE Floats load_halves(const uint16_t* from) {
  return _mm256_cvtph_ps(load_as<__m128i>(from));
}
DEPTHMEND_INLINE __m128i to_halves(Floats v) {
  return _mm256_cvtps_ph(v, _MM_FROUND_TO_NEAREST_INT);
}

#elif defined(__aarch64__)

DEPTHMEND_INLINE Floats load_halves(const uint16_t* from) {
  return vcvt_f32_f16(load_as<float16x4_t>(from));
}
DEPTHMEND_INLINE float16x4_t to_halves(Floats v) { return vcvt_f16_f32(v); }

#else

// A float has 13 more bits of mantissa than a half, and 112 more of exponent bias.
using Halves = uint16_t __attribute__((vector_size(2 * kLanes)));

DEPTHMEND_INLINE Floats load_halves(const uint16_t* from) {
#ifdef __x86_64__
  const auto wide = reinterpret<Words>(_mm_unpacklo_epi16(_mm_loadu_si64(from), __m128i{}));
#else
  const Words wide = __builtin_convertvector(load_as<Halves>(from), Words);
#endif
  return reinterpret<Floats>(wide << 13) * 0x1p112F;
}
DEPTHMEND_INLINE Halves to_halves(Floats v) {
  return __builtin_convertvector((reinterpret<Words>(v * 0x1p-112F) + 0x1000) >> 13, Halves);
}

#endif

DEPTHMEND_INLINE void store_halves(uint16_t* to, Floats v) {
  const auto halves = to_halves(v);
  std::memcpy(to, &halves, sizeof halves);
}

DEPTHMEND_INLINE void add_to(float* to, Floats v) { store(to, load(to) + v); }

}  // namespace depthmend::simd
