// The vector type of a kernel file. Include it only from *_kernels.cpp, which the build compiles
// once for each instruction set.
//
// It rests on the compiler's vector extensions, because the Highway that Debian ships has only a
// scalar fallback for baseline x86-64 under GCC 12.
//
// The linker may merge inline functions that were compiled with different flags. So everything in a
// kernel file has internal linkage or is always inlined, and it uses no standard library template.
#pragma once

#include <cstdint>
#include <cstring>

#include "common/isa.h"

#if defined(__x86_64__)
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

#define DEPTHMEND_INLINE [[gnu::always_inline]] static inline

namespace depthmend::simd {

#if defined(DEPTHMEND_KERNELS_AVX512)
using Target = Avx512;
constexpr int kLanes = 16;
#elif defined(DEPTHMEND_KERNELS_AVX2)
using Target = Avx2;
constexpr int kLanes = 8;
#else
using Target = Baseline;
constexpr int kLanes = 4;
#endif

using Floats = float __attribute__((vector_size(4 * kLanes)));
using Ints = int32_t __attribute__((vector_size(4 * kLanes)));
using Words = uint32_t __attribute__((vector_size(4 * kLanes)));

template <typename Vector, typename T>
DEPTHMEND_INLINE Vector load_as(const T* from) {
  Vector v;
  std::memcpy(&v, from, sizeof v);
  return v;
}

DEPTHMEND_INLINE Floats load(const float* from) { return load_as<Floats>(from); }
DEPTHMEND_INLINE Ints load(const int32_t* from) { return load_as<Ints>(from); }
DEPTHMEND_INLINE Words load(const uint32_t* from) { return load_as<Words>(from); }
DEPTHMEND_INLINE void store(float* to, Floats v) { std::memcpy(to, &v, sizeof v); }
DEPTHMEND_INLINE void store(uint32_t* to, Words v) { std::memcpy(to, &v, sizeof v); }

// For rows without padding. The other lanes are 0.
DEPTHMEND_INLINE Floats load_first(const float* from, int most) {
  if (most >= kLanes) return load(from);
  Floats v{};
  for (int lane = 0; lane < most; ++lane) v[lane] = from[lane];
  return v;
}

DEPTHMEND_INLINE void store_first(float* to, Floats v, int most) {
  if (most >= kLanes) return store(to, v);
  for (int lane = 0; lane < most; ++lane) to[lane] = v[lane];
}

template <typename To, typename From>
DEPTHMEND_INLINE To reinterpret(From v) {
  return __builtin_bit_cast(To, v);
}

DEPTHMEND_INLINE Floats splat(float value) { return value - Floats{}; }
DEPTHMEND_INLINE Floats to_floats(Ints v) { return __builtin_convertvector(v, Floats); }

DEPTHMEND_INLINE Ints to_ints(Floats v) { return __builtin_convertvector(v, Ints); }

// 0, 1, 2, ...
DEPTHMEND_INLINE Ints lane_indices() {
  Ints v{};
  for (int lane = 0; lane < kLanes; ++lane) v[lane] = lane;
  return v;
}

DEPTHMEND_INLINE Floats min(Floats a, Floats b) { return a < b ? a : b; }
DEPTHMEND_INLINE Floats max(Floats a, Floats b) { return a > b ? a : b; }
DEPTHMEND_INLINE Floats abs(Floats v) {
  return reinterpret<Floats>(reinterpret<Ints>(v) & 0x7fffffff);
}

// `v` where the mask, the result of a comparison, is set; 0 elsewhere.
DEPTHMEND_INLINE Floats keep(Ints mask, Floats v) { return mask ? v : Floats{}; }

DEPTHMEND_INLINE Ints keep(Ints mask, Ints v) { return mask & v; }

// One bit for each lane.
DEPTHMEND_INLINE unsigned bits_of(Ints mask) {
#if defined(DEPTHMEND_KERNELS_AVX512)
  return _mm512_movepi32_mask(reinterpret<__m512i>(mask));
#elif defined(DEPTHMEND_KERNELS_AVX2)
  return _mm256_movemask_ps(reinterpret<__m256>(mask));
#elif defined(__aarch64__)
  return vaddvq_s32(reinterpret<int32x4_t>(mask & Ints{1, 2, 4, 8}));
#else
  return _mm_movemask_ps(reinterpret<__m128>(mask));
#endif
}

DEPTHMEND_INLINE bool any(Ints mask) { return bits_of(mask) != 0; }

DEPTHMEND_INLINE double sum(Floats v) {
  double total = 0;
  for (int lane = 0; lane < kLanes; ++lane) total += v[lane];
  return total;
}

DEPTHMEND_INLINE Floats gather(const float* in, Ints index) {
  Floats v{};
  for (int lane = 0; lane < kLanes; ++lane) v[lane] = in[index[lane]];
  return v;
}

DEPTHMEND_INLINE Floats permute(Floats v, Ints index) {
#ifdef __clang__
  return gather(reinterpret_cast<const float*>(&v), index);
#else
  return __builtin_shuffle(v, index);
#endif
}

// One byte for each lane.
DEPTHMEND_INLINE Ints load_bytes(const uint8_t* from) {
#if defined(DEPTHMEND_KERNELS_AVX512)
  return reinterpret<Ints>(_mm512_maskz_cvtepu8_epi32(0xffff, load_as<__m128i>(from)));
#elif defined(DEPTHMEND_KERNELS_AVX2)
  return reinterpret<Ints>(_mm256_cvtepu8_epi32(_mm_loadu_si64(from)));
#elif defined(__aarch64__)
  const uint16x8_t wide = vmovl_u8(vcreate_u8(load_as<uint32_t>(from)));
  return reinterpret<Ints>(vmovl_u16(vget_low_u16(wide)));
#else
  const __m128i wide = _mm_unpacklo_epi8(_mm_cvtsi32_si128(load_as<int32_t>(from)), __m128i{});
  return reinterpret<Ints>(_mm_unpacklo_epi16(wide, __m128i{}));
#endif
}

// Three bytes for each lane, whose fourth is of no use. Nothing past them is read.
DEPTHMEND_INLINE Ints load_triples(const uint8_t* from) {
#if defined(DEPTHMEND_KERNELS_AVX2)
  const __m256i halves = _mm256_set_m128i(load_as<__m128i>(from + 8), load_as<__m128i>(from));
  const Ints picks = lane_indices() * 0x030303 + 0x020100 - ((lane_indices() > 3) & 0x080808);
  return reinterpret<Ints>(_mm256_shuffle_epi8(halves, reinterpret<__m256i>(picks)));
#else
  Ints v{};
  for (int lane = 0; lane + 1 < kLanes; ++lane) v[lane] = load_as<int32_t>(from + 3 * lane);
  v[kLanes - 1] = load_as<int32_t>(from + 3 * kLanes - 4) >> 8;
  return v;
#endif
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

}  // namespace depthmend::simd
