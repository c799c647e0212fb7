// Moves chosen lanes together, for kernel files that make lists.
#pragma once

#include "common/simd.h"

namespace depthmend::simd {

#ifdef DEPTHMEND_KERNELS_AVX2
namespace {

// For each set of lanes, their indices in order.
struct PackingTable {
  uint8_t lanes[1 << kLanes][kLanes]{};

  constexpr PackingTable() {
    for (int set = 0; set < 1 << kLanes; ++set) {
      for (int lane = 0, count = 0; lane < kLanes; ++lane) {
        if ((set >> lane & 1) != 0) lanes[set][count++] = lane;
      }
    }
  }
};

}  // namespace
#endif

// The lanes whose bits are set come first, in their order. The rest are of no use.
DEPTHMEND_INLINE Words pack(unsigned lanes, Words v) {
#if defined(DEPTHMEND_KERNELS_AVX512)
  return reinterpret<Words>(_mm512_maskz_compress_epi32(lanes, reinterpret<__m512i>(v)));
#elif defined(DEPTHMEND_KERNELS_AVX2)
  static constexpr PackingTable kTable;
  const auto picks = reinterpret<__m256i>(load_bytes(kTable.lanes[lanes]));
  return reinterpret<Words>(_mm256_permutevar8x32_epi32(reinterpret<__m256i>(v), picks));
#else
  Words packed{};
  for (int lane = 0, count = 0; lane < kLanes; ++lane) {
    packed[count] = v[lane];
    count += static_cast<int>(lanes >> lane & 1);
  }
  return packed;
#endif
}

}  // namespace depthmend::simd
