// The sums from which a cell fits a plane or a quadric to other cells, for four fits at once.
// training/fit_cells.cpp differentiates them. All is inlined, so any kernel file may include it.
#pragma once

#include "learned/model/layout.h"

#define DEPTHMEND_UNROLLED _Pragma("GCC unroll 21")

namespace depthmend::learned {

using PerFit = float __attribute__((vector_size(4 * kFits)));

constexpr int terms_up_to(int degree) { return (degree + 1) * (degree + 2) / 2; }

// The place of x^i y^j in the order 1, x, y, xx, xy, yy, ...
[[gnu::always_inline]] constexpr int term(int i, int j) { return (i + j) * (i + j + 1) / 2 + j; }

// Of the terms up to the second degree.
constexpr int kPowerOfX[] = {0, 1, 0, 2, 1, 0};
constexpr int kPowerOfY[] = {0, 0, 1, 0, 1, 2};
// They keep a fit level where its cells lie on a line.
constexpr float kRidges[] = {0, 0.003F, 0.003F, 0.02F, 0.02F, 0.02F};

// Places and levels are taken from the cell that holds the sums. So they stay small enough for
// floats, however large the frame is.
template <int kDegree>
struct Moments {
  static constexpr int kTerms = terms_up_to(kDegree);
  static constexpr int kPlaces = terms_up_to(2 * kDegree);
  static constexpr int kCount = kPlaces + kTerms;

  // Weight times each term of the place, and then weight times level times each.
  PerFit sums[kCount];

  [[gnu::always_inline]] void add(const Moments& other) {
    DEPTHMEND_UNROLLED for (int k = 0; k < kCount; ++k) sums[k] += other.sums[k];
  }

  [[gnu::always_inline]] void fade(PerFit link) {
    DEPTHMEND_UNROLLED for (int k = 0; k < kCount; ++k) sums[k] *= link;
  }

  // Calls `step(to, from)` for the additions that take the sums one cell along an axis.
  template <int kAxis, int kUpTo, typename Step>
  [[gnu::always_inline]] static void for_binomial_steps(int first, Step step) {
    DEPTHMEND_UNROLLED for (int other = 0; other < kUpTo; ++other) {
      DEPTHMEND_UNROLLED for (int round = 1; round <= kUpTo - other; ++round) {
        DEPTHMEND_UNROLLED for (int power = kUpTo - other; power >= round; --power) {
          step(first + (kAxis == 0 ? term(power, other) : term(other, power)),
               first + (kAxis == 0 ? term(power - 1, other) : term(other, power - 1)));
        }
      }
    }
  }

  // To the cell that is kStep further along the axis, and whose level is `rise` higher.
  template <int kAxis, int kStep>
  [[gnu::always_inline]] void move(float rise) {
    DEPTHMEND_UNROLLED for (int k = 0; k < kTerms; ++k) sums[kPlaces + k] -= rise * sums[k];
    const auto step = [this](int to, int from) __attribute__((always_inline)) {
      sums[to] = kStep > 0 ? sums[to] - sums[from] : sums[to] + sums[from];
    };
    for_binomial_steps<kAxis, 2 * kDegree>(0, step);
    for_binomial_steps<kAxis, kDegree>(kPlaces, step);
  }
};

// The normal equations as L D L'. Those of the plane are the first three of the quadric's.
template <int kDegree>
class NormalEquations {
 public:
  static constexpr int kTerms = Moments<kDegree>::kTerms;

  [[gnu::always_inline]] explicit NormalEquations(const Moments<kDegree>& moments) {
    const PerFit* sums = moments.sums;
    PerFit scaled[kTerms][kTerms];
    DEPTHMEND_UNROLLED for (int a = 0; a < kTerms; ++a) {
      const auto entry = [&](int b) __attribute__((always_inline)) {
        PerFit value = sums[term(kPowerOfX[a] + kPowerOfX[b], kPowerOfY[a] + kPowerOfY[b])];
        DEPTHMEND_UNROLLED for (int k = 0; k < b; ++k) value -= scaled[a][k] * lower_[b][k];
        return value;
      };
      DEPTHMEND_UNROLLED for (int b = 0; b < a; ++b) {
        scaled[a][b] = entry(b);
        lower_[a][b] = scaled[a][b] * inverse_[b];
      }
      // Far from its cells, rounding can leave nothing of a fit's pivot.
      const PerFit least = 1e-5F * sums[term(2 * kPowerOfX[a], 2 * kPowerOfY[a])];
      const PerFit pivot = entry(a);
      inverse_[a] = 1 / ((pivot > least ? pivot : least) + kRidges[a] * sums[0]);
    }
  }

  // For the first kUsed terms.
  template <int kUsed>
  [[gnu::always_inline]] void solve(const PerFit* right, PerFit* out) const {
    DEPTHMEND_UNROLLED for (int a = 0; a < kUsed; ++a) {
      out[a] = right[a];
      DEPTHMEND_UNROLLED for (int b = 0; b < a; ++b) out[a] -= lower_[a][b] * out[b];
    }
    DEPTHMEND_UNROLLED for (int a = kUsed - 1; a >= 0; --a) {
      out[a] *= inverse_[a];
      DEPTHMEND_UNROLLED for (int b = a + 1; b < kUsed; ++b) out[a] -= lower_[b][a] * out[b];
    }
  }

 private:
  PerFit lower_[kTerms][kTerms];
  PerFit inverse_[kTerms];
};

}  // namespace depthmend::learned
