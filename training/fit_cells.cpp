// The linked fits of fits.py, and their gradient. Grids are `height` packed rows of `width` cells.
#include <algorithm>
#include <vector>

#include "learned/surfaces/moments.h"

namespace {

using namespace depthmend::learned;

// A row or a column of the grid.
struct Line {
  int first;
  int stride;
  int count;

  int operator[](int i) const { return first + i * stride; }
};

template <int kDegree>
class Fits {
 public:
  using Sums = Moments<kDegree>;

  // `links` has all those across, and then all those down.
  Fits(const float* levels, const PerFit* links, int height, int width, float* stages)
      : levels_(levels),
        links_(links),
        height_(height),
        width_(width),
        cells_(height * width),
        stages_(reinterpret_cast<Sums*>(stages)),
        moved_(std::max(height, width)) {}

  // A cell's results are the way and the two slopes for each degree, and then the total weight.
  static constexpr int kResults = 3 * kDegree + 1;

  void forward(const float* weights, PerFit* results) {
    for (int i = 0; i < cells_; ++i) stages_[i] = {{PerFit{} + weights[i]}};
    sweep<0>(stage(0), stage(1));
    sweep<1>(stage(1), stage(2));
    sweep<0>(stage(2), stage(3));
    for (int i = 0; i < cells_; ++i) {
      const Sums& sums = stage(3)[i];
      const NormalEquations<kDegree> equations(sums);
      PerFit* out = results + i * kResults;
      PerFit terms[Sums::kTerms];
      equations.template solve<3>(sums.sums + Sums::kPlaces, out);
      equations.template solve<Sums::kTerms>(sums.sums + Sums::kPlaces, terms);
      std::copy_n(terms, 3, out + 3 * (kDegree - 1));
      out[kResults - 1] = sums.sums[0];
    }
  }

  // Each stage's sums are replaced by their gradient, from the last one back.
  void backward(const PerFit* by_results, float* by_weights, PerFit* by_links) {
    for (int i = 0; i < cells_; ++i) {
      Sums by{};
      const NormalEquations<kDegree> equations(stage(3)[i]);
      unsolve<3>(equations, stage(3)[i], by_results + i * kResults, by);
      if (kDegree > 1)
        unsolve<Sums::kTerms>(equations, stage(3)[i], by_results + i * kResults + 3, by);
      stage(3)[i] = by;
    }
    unsweep<0>(stage(2), stage(3), by_links);
    unsweep<1>(stage(1), stage(2), by_links);
    unsweep<0>(stage(0), stage(1), by_links);
    for (int i = 0; i < cells_; ++i) {
      const PerFit by = stages_[i].sums[0];
      by_weights[i] = by[0] + by[1] + by[2] + by[3];
    }
  }

 private:
  Sums* stage(int index) const { return stages_ + index * cells_; }

  template <int kAxis>
  Line line(int index) const {
    return kAxis == 0 ? Line{index * width_, 1, width_} : Line{index, width_, height_};
  }

  // Calls `take(i, sums, link)` with what arrives at each cell, before the link fades it.
  template <int kAxis, int kStep, typename Take>
  void carry(const Line& cells, const Sums* in, Take take) const {
    Sums carried{};
    for (int n = 1, i = kStep > 0 ? 1 : cells.count - 2; n < cells.count; ++n, i += kStep) {
      carried.add(in[cells[i - kStep]]);
      carried.template move<kAxis, kStep>(levels_[cells[i]] - levels_[cells[i - kStep]]);
      const PerFit link = links_[kAxis * cells_ + cells[std::min(i, i - kStep)]];
      take(i, carried, link);
      carried.fade(link);
    }
  }

  template <int kAxis>
  void sweep(const Sums* in, Sums* out) const {
    for (int index = 0; index < (kAxis == 0 ? height_ : width_); ++index) {
      const Line cells = line<kAxis>(index);
      for (int i = 0; i < cells.count; ++i) out[cells[i]] = in[cells[i]];
      const auto take = [&](int i, Sums sums, PerFit link) {
        sums.fade(link);
        out[cells[i]].add(sums);
      };
      carry<kAxis, 1>(cells, in, take);
      carry<kAxis, -1>(cells, in, take);
    }
  }

  // Moments::for_binomial_steps backwards, with each addition the other way.
  template <int kAxis, int kStep, int kUpTo>
  [[gnu::always_inline]] static void unshift(PerFit* by) {
    DEPTHMEND_UNROLLED for (int other = 0; other < kUpTo; ++other) {
      DEPTHMEND_UNROLLED for (int round = kUpTo - other; round >= 1; --round) {
        DEPTHMEND_UNROLLED for (int power = round; power <= kUpTo - other; ++power) {
          by[kAxis == 0 ? term(power - 1, other) : term(other, power - 1)] -=
              float{kStep} * by[kAxis == 0 ? term(power, other) : term(other, power)];
        }
      }
    }
  }

  // The transpose of Moments::move.
  template <int kAxis, int kStep>
  [[gnu::always_inline]] static void unmove(Sums& by, float rise) {
    unshift<kAxis, kStep, 2 * kDegree>(by.sums);
    unshift<kAxis, kStep, kDegree>(by.sums + Sums::kPlaces);
    DEPTHMEND_UNROLLED
    for (int k = 0; k < Sums::kTerms; ++k) by.sums[k] -= rise * by.sums[Sums::kPlaces + k];
  }

  template <int kAxis, int kStep>
  void uncarry(const Line& cells, const Sums* in, const Sums* by_out, Sums* by_in,
               PerFit* by_links) {
    carry<kAxis, kStep>(cells, in, [&](int i, const Sums& sums, PerFit) { moved_[i] = sums; });
    Sums by{};
    for (int n = 1, i = kStep > 0 ? cells.count - 1 : 0; n < cells.count; ++n, i -= kStep) {
      const int link = kAxis * cells_ + cells[std::min(i, i - kStep)];
      by.add(by_out[cells[i]]);
      PerFit by_link{};
      DEPTHMEND_UNROLLED
      for (int k = 0; k < Sums::kCount; ++k) by_link += by.sums[k] * moved_[i].sums[k];
      by_links[link] += by_link;
      by.fade(links_[link]);
      unmove<kAxis, kStep>(by, levels_[cells[i]] - levels_[cells[i - kStep]]);
      by_in[i - kStep].add(by);
    }
  }

  template <int kAxis>
  void unsweep(Sums* in, const Sums* by_out, PerFit* by_links) {
    std::vector<Sums> by_in(moved_.size());
    for (int index = 0; index < (kAxis == 0 ? height_ : width_); ++index) {
      const Line cells = line<kAxis>(index);
      for (int i = 0; i < cells.count; ++i) by_in[i] = by_out[cells[i]];
      uncarry<kAxis, 1>(cells, in, by_out, by_in.data(), by_links);
      uncarry<kAxis, -1>(cells, in, by_out, by_in.data(), by_links);
      for (int i = 0; i < cells.count; ++i) in[cells[i]] = by_in[i];
    }
  }

  template <int kUsed>
  static void unsolve(const NormalEquations<kDegree>& equations, const Sums& sums,
                      const PerFit* by_result, Sums& by) {
    PerFit by_terms[kUsed] = {by_result[0], by_result[1], by_result[2]};
    PerFit terms[kUsed];
    PerFit by_right[kUsed];
    equations.template solve<kUsed>(sums.sums + Sums::kPlaces, terms);
    equations.template solve<kUsed>(by_terms, by_right);
    DEPTHMEND_UNROLLED for (int a = 0; a < kUsed; ++a) {
      by.sums[Sums::kPlaces + a] += by_right[a];
      by.sums[0] -= kRidges[a] * by_right[a] * terms[a];
      DEPTHMEND_UNROLLED for (int b = 0; b < kUsed; ++b) {
        by.sums[term(kPowerOfX[a] + kPowerOfX[b], kPowerOfY[a] + kPowerOfY[b])] -=
            by_right[a] * terms[b];
      }
    }
  }

  const float* levels_;
  const PerFit* links_;
  int height_;
  int width_;
  int cells_;
  Sums* stages_;  // four grids: before the sweeps, and after each
  std::vector<Sums> moved_;
};

}  // namespace

extern "C" void fit(int degree, int height, int width, const float* levels, const PerFit* links,
                    float* stages, const float* weights, PerFit* results) {
  if (degree == 1) Fits<1>(levels, links, height, width, stages).forward(weights, results);
  if (degree == 2) Fits<2>(levels, links, height, width, stages).forward(weights, results);
}

// `stages` is what `fit` left. `by_links` must start as zeros.
extern "C" void fit_gradient(int degree, int height, int width, const float* levels,
                             const PerFit* links, float* stages, const PerFit* by_results,
                             float* by_weights, PerFit* by_links) {
  if (degree == 1)
    Fits<1>(levels, links, height, width, stages).backward(by_results, by_weights, by_links);
  if (degree == 2)
    Fits<2>(levels, links, height, width, stages).backward(by_results, by_weights, by_links);
}
