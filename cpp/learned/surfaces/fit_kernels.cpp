#include "learned/surfaces/fit_kernels.h"

#include "common/simd.h"
#include "learned/surfaces/moments.h"

namespace depthmend::learned {
namespace {

template <int kDegree>
struct Sweeps {
  using Sums = Moments<kDegree>;

  static Sums* sums_in(float* memory) { return reinterpret_cast<Sums*>(memory); }

  static PerFit link(const FitRow& row, int axis, int x) {
    return reinterpret_cast<const PerFit*>(row.links[axis])[x];
  }

  // Calls `take(x, sums)` with what reaches each cell from those before it.
  template <int kStep, typename Own, typename Take>
  DEPTHMEND_INLINE void carry_along(const FitGrid& grid, const FitRow& row, Own own, Take take) {
    Sums carried{};
    for (int x = kStep > 0 ? 0 : grid.width - 1, left = grid.width; left-- > 0; x += kStep) {
      take(x, carried);
      if (left == 0) break;
      own(x, carried);
      carried.template move<0, kStep>((row.levels[x + kStep] - row.levels[x]) * grid.per_ripple);
      carried.fade(link(row, 0, kStep > 0 ? x : x - 1));
    }
  }

  template <typename Own>
  DEPTHMEND_INLINE void sweep_row(const FitGrid& grid, const FitRow& row, Own own, Sums* out) {
    carry_along<1>(grid, row, own, [&](int x, const Sums& carried) {
      out[x] = carried;
      own(x, out[x]);
    });
    carry_along<-1>(grid, row, own, [&](int x, const Sums& carried) { out[x].add(carried); });
  }

  static void start_row(const FitGrid& grid, int y, float* /*scratch*/) {
    const FitRow row = grid.rows[y];
    const auto own = [&](int x, Sums& to) { to.sums[0] += row.weights[x]; };
    sweep_row(grid, row, own, sums_in(row.moments));
  }

  static void sweep_strip(const FitGrid& grid, int left, float* scratch) {
    const int count = grid.width - left < kFitStrip ? grid.width - left : kFitStrip;
    Sums* from_above = sums_in(scratch);
    const auto rise = [&](int from, int to, int x) {
      return (grid.rows[to].levels[x] - grid.rows[from].levels[x]) * grid.per_ripple;
    };
    for (int i = 0; i < count; ++i) from_above[i] = {};
    for (int y = 0; y + 1 < grid.height; ++y) {
      for (int i = 0; i < count; ++i) {
        Sums carried = from_above[y * kFitStrip + i];
        carried.add(sums_in(grid.rows[y].moments)[left + i]);
        carried.template move<1, 1>(rise(y, y + 1, left + i));
        carried.fade(link(grid.rows[y], 1, left + i));
        from_above[(y + 1) * kFitStrip + i] = carried;
      }
    }
    Sums from_below[kFitStrip]{};
    for (int y = grid.height - 1; y >= 0; --y) {
      for (int i = 0; i < count; ++i) {
        Sums& cell = sums_in(grid.rows[y].moments)[left + i];
        Sums carried = from_below[i];
        carried.add(cell);
        cell = carried;
        cell.add(from_above[y * kFitStrip + i]);
        if (y == 0) continue;
        carried.template move<1, -1>(rise(y, y - 1, left + i));
        carried.fade(link(grid.rows[y - 1], 1, left + i));
        from_below[i] = carried;
      }
    }
  }

  static void finish_row(const FitGrid& grid, int y, float* scratch) {
    const FitRow row = grid.rows[y];
    Sums* totals = sums_in(scratch);
    const auto own = [&](int x, Sums& to) { to.add(sums_in(row.moments)[x]); };
    sweep_row(grid, row, own, totals);
    for (int x = 0; x < grid.width; ++x) {
      const NormalEquations<kDegree> equations(totals[x]);
      const PerFit* right = totals[x].sums + Sums::kPlaces;
      PerFit terms[Sums::kTerms];
      const auto put = [&](int candidate, int fit) {
        for (int k = 0; k < 3; ++k)
          row.fits[kFirstCandidate + 3 * candidate + k][x] = terms[k][fit];
      };
      row.fits[kSupport][x] = totals[x].sums[0][kFits - 1];
      equations.template solve<3>(right, terms);
      DEPTHMEND_UNROLLED for (int fit = 0; fit < kFits; ++fit) put(fit, fit);
      if constexpr (kDegree > 1) {
        // The nearest fit has too few cells for a quadric, and the widest too many for floats.
        equations.template solve<Sums::kTerms>(right, terms);
        put(kFits, 1);
        put(kFits + 1, 2);
      }
    }
  }

  static constexpr FitKernels::Steps kSteps{start_row, sweep_strip, finish_row,
                                            Sums::kCount* kFits};
};

}  // namespace

const FitKernels& fit_kernels(simd::Target /*unused*/) {
  static constexpr FitKernels kKernels{{Sweeps<1>::kSteps, Sweeps<2>::kSteps}};
  return kKernels;
}

}  // namespace depthmend::learned
