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

template <int kSide = kLanes / 2>
DEPTHMEND_INLINE void transpose(Floats (&rows)[kLanes]) {
#pragma GCC unroll 16
  for (int i = 0; i < kLanes; ++i) {
    if ((i & kSide) != 0) continue;
    const Floats upper = rows[i];
    rows[i] = shuffle<Exchanged<kSide, 0>>(upper, rows[i + kSide]);
    rows[i + kSide] = shuffle<Exchanged<kSide, 1>>(upper, rows[i + kSide]);
  }
  if constexpr (kSide > 1) transpose<kSide / 2>(rows);
}

}  // namespace depthmend::simd
