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

template <typename To, typename From>
DEPTHMEND_INLINE To reinterpret(From v) {
  return __builtin_bit_cast(To, v);
}

DEPTHMEND_INLINE Floats splat(float value) { return value - Floats{}; }
DEPTHMEND_INLINE Floats to_floats(Ints v) { return __builtin_convertvector(v, Floats); }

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

DEPTHMEND_INLINE bool any(Ints mask) {
#if defined(DEPTHMEND_KERNELS_AVX512)
  return _mm512_movepi32_mask(reinterpret<__m512i>(mask)) != 0;
#elif defined(DEPTHMEND_KERNELS_AVX2)
  return _mm256_movemask_ps(reinterpret<__m256>(mask)) != 0;
#else
  return (mask[0] | mask[1] | mask[2] | mask[3]) != 0;
#endif
}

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
