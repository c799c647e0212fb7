#include "learned/finish/side_kernels.h"

#include "common/plane.h"
#include "common/simd.h"

namespace depthmend::learned {
namespace {

using namespace simd;

DEPTHMEND_INLINE unsigned survey_vector(const float* const (&rows)[3], int x, Steepness rule,
                                        Ways* ways) {
  const auto at = [&](int place) { return load(rows[place / 3] + x + place % 3 - 1); };
  const auto of_nine = [&](auto pick) {
    return pick(pick(pick(pick(at(0), at(1)), pick(at(2), at(3))),
                     pick(pick(at(4), at(5)), pick(at(6), at(7)))),
                at(8));
  };
  const Floats own = at(4);
  const Floats low = of_nine([](Floats a, Floats b) { return min(a, b); });
  const Floats high = of_nine([](Floats a, Floats b) { return max(a, b); });
  const Floats unit = rule.inverse ? rule.unit * own * own : splat(rule.unit);
  const Ints airborne = min(own - low, high - own) > max(rule.share * abs(own), unit);
  const unsigned bits = bits_of(airborne);
  if (bits == 0) return 0;
  Ints lowest{}, highest{};
#pragma GCC unroll 9
  for (int place = 8; place >= 0; --place) {
    lowest = at(place) == low ? place + Ints{} : lowest;
    highest = at(place) == high ? place + Ints{} : highest;
  }
  const Ints both = keep(airborne, lowest | highest << 4);
  for (int lane = 0; lane < kLanes; ++lane) ways[lane] = static_cast<Ways>(both[lane]);
  return bits;
}

DEPTHMEND_INLINE uint32_t survey_block(const float* const (&rows)[3], Steepness rule, Ways* ways) {
  std::memset(ways, 0, kBlock);
  uint32_t bits = 0;
  for (int x = 0; x < kBlock; x += kLanes) bits |= survey_vector(rows, x, rule, ways + x) << x;
  return bits;
}

// Past the row's end its last pixel is repeated, and those are not asked for.
uint32_t survey_border(const float* const* rows, int width, int x, Steepness rule, Ways* ways) {
  float padded[3][kBlock + 2];
  for (int i = 0, from = x - 1; i < kBlock + 2; ++i, ++from) {
    for (int row = 0; row < 3; ++row)
      padded[row][i] = rows[row][from < 0 ? 0 : from < width ? from : width - 1];
  }
  const uint32_t bits = survey_block({padded[0] + 1, padded[1] + 1, padded[2] + 1}, rule, ways);
  return width - x < kBlock ? bits & ((1U << (width - x)) - 1) : bits;
}

void survey(const float* const* rows, int width, Steepness rule, const uint32_t* marks,
            uint32_t* airborne, Ways* ways) {
  for (int x = 0, block = 0; x < width; x += kBlock, ++block) {
    if (marks[block] == 0) continue;
    airborne[block] = x == 0 || x + kBlock >= width
                          ? survey_border(rows, width, x, rule, ways + x)
                          : survey_block({rows[0] + x, rows[1] + x, rows[2] + x}, rule, ways + x);
  }
}

}  // namespace

const SideKernels& side_kernels(simd::Target /*unused*/) {
  static constexpr SideKernels kKernels{survey};
  return kKernels;
}

}  // namespace depthmend::learned
