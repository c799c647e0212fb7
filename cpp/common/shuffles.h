// Fixed rearrangements of lanes, for kernel files.
#pragma once

#include <utility>

#include "common/simd.h"

namespace depthmend::simd {

// Lane i takes lane Pick::at(i) of `a` followed by `b`.
template <typename Pick, int... kLane>
DEPTHMEND_INLINE Floats shuffle(Floats a, Floats b, std::integer_sequence<int, kLane...> /*all*/) {
#ifdef __clang__
  return __builtin_shufflevector(a, b, Pick::at(kLane)...);
#else
  constexpr Ints kPicks{Pick::at(kLane)...};
  return __builtin_shuffle(a, b, kPicks);
#endif
}

template <typename Pick>
DEPTHMEND_INLINE Floats shuffle(Floats a, Floats b) {
  return shuffle<Pick>(a, b, std::make_integer_sequence<int, kLanes>{});
}

namespace {

template <int kFirst>
struct EverySecond {
  static constexpr int at(int lane) { return 2 * lane + kFirst; }
};

template <int kHalf>
struct Interleaved {
  static constexpr int at(int lane) { return kHalf * kLanes / 2 + lane / 2 + lane % 2 * kLanes; }
};

// Of two rows of a matrix, with the blocks of kSide that lie off the diagonal exchanged.
template <int kSide, int kRow>
struct Exchanged {
  static constexpr int at(int lane) {
    return lane + kRow * kSide + ((lane & kSide) != 0 ? kLanes - kSide : 0);
  }
};

}  // namespace

// With fewer rows than lanes, each square of them by itself.
template <int kSide = kLanes / 2, int kRows>
DEPTHMEND_INLINE void transpose(Floats (&rows)[kRows]) {
#pragma GCC unroll 16
  for (int i = 0; i < kRows; ++i) {
    if ((i & kSide) != 0) continue;
    const Floats upper = rows[i];
    rows[i] = shuffle<Exchanged<kSide, 0>>(upper, rows[i + kSide]);
    rows[i + kSide] = shuffle<Exchanged<kSide, 1>>(upper, rows[i + kSide]);
  }
  if constexpr (kSide > 1) transpose<kSide / 2>(rows);
}

// Loads the four floats at each index, and gives a vector of each of the four.
DEPTHMEND_INLINE void gather_fours(const float* in, Ints index, Floats (&out)[4]) {
#pragma GCC unroll 4
  for (int i = 0; i < 4; ++i) {
    const auto four = [&](int lane) { return in + index[i + lane]; };
#if defined(DEPTHMEND_KERNELS_AVX512)
    out[i] =
        _mm512_insertf32x8(_mm512_insertf32x8(Floats{}, _mm256_loadu2_m128(four(4), four(0)), 0),
                           _mm256_loadu2_m128(four(12), four(8)), 1);
#elif defined(DEPTHMEND_KERNELS_AVX2)
    out[i] = _mm256_loadu2_m128(four(4), four(0));
#else
    out[i] = load(four(0));
#endif
  }
  transpose<2>(out);
}

// The reverse, to consecutive places.
DEPTHMEND_INLINE void store_fours(float* to, const Floats (&in)[4]) {
  const Floats pairs[] = {
      shuffle<Interleaved<0>>(in[0], in[2]), shuffle<Interleaved<0>>(in[1], in[3]),
      shuffle<Interleaved<1>>(in[0], in[2]), shuffle<Interleaved<1>>(in[1], in[3])};
  for (int i = 0; i < 4; i += 2) {
    store(to + i * kLanes, shuffle<Interleaved<0>>(pairs[i], pairs[i + 1]));
    store(to + (i + 1) * kLanes, shuffle<Interleaved<1>>(pairs[i], pairs[i + 1]));
  }
}

}  // namespace depthmend::simd
