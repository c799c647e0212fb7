#include "measurement/noise.h"

#include <algorithm>
#include <cmath>

namespace depthmend::measurement {
namespace {

// Moves the values that pass the test to the front, with no branch that depends on them.
template <typename Test>
double* gather_front(double* first, double* last, Test test) {
  double* end = first;
  for (double* at = first; at != last; ++at) {
    const double value = *at;
    *at = *end;
    *end = value;
    end += test(value) ? 1 : 0;
  }
  return end;
}

// As std::nth_element, which spends most of its time on mispredicted branches.
void select(double* first, double* nth, double* last) {
  for (int round = 0; round < 24 && last - first > 8; ++round) {
    const auto [low, high] = std::minmax(first[0], last[-1]);
    const double pivot = std::clamp(first[(last - first) / 2], low, high);
    double* smaller = gather_front(first, last, [&](double value) { return value < pivot; });
    if (nth < smaller) {
      last = smaller;
    } else if (smaller > first) {
      first = smaller;
    } else {
      first = gather_front(first, last, [&](double value) { return value == pivot; });
      if (nth < first) return;
    }
  }
  std::nth_element(first, nth, last);
}

// Keeps the places that it has settled, so that each quantile searches only between two of them.
class Quantiles {
 public:
  Quantiles(double* values, size_t count)
      : values_(values), count_(static_cast<ptrdiff_t>(count)) {}

  double at(double share) {
    const ptrdiff_t place = std::lround(share * static_cast<double>(count_ - 1));
    ptrdiff_t first = 0, last = count_;
    for (size_t i = 0; i < known_; ++i) {
      if (settled_[i] == place) return values_[place];
      if (settled_[i] < place) first = std::max(first, settled_[i] + 1);
      if (settled_[i] > place) last = std::min(last, settled_[i]);
    }
    select(values_ + first, values_ + place, values_ + last);
    if (known_ < settled_.size()) settled_[known_++] = place;
    return values_[place];
  }

 private:
  double* values_;
  ptrdiff_t count_;
  std::array<ptrdiff_t, 8> settled_{};
  size_t known_ = 0;
};

Quantiles quantiles_of(const std::vector<Probe>& probes, Values& scratch) {
  for (size_t i = 0; i < probes.size(); ++i) scratch[i] = probes[i].value;
  return {scratch.data(), probes.size()};
}

Bulk bulk_of(Quantiles& values) {
  const double centre = values.at(0.5);
  double spread = std::max(values.at(0.85) - values.at(0.15), 0.1 * std::abs(centre));
  if (spread == 0) spread = values.at(1) - values.at(0);
  return {centre, spread == 0 ? 1 : spread};
}

struct Terraces {
  double ties;
  double height;  // 0 if there are none
};

Terraces terraces_of(const Selection& selection, Values& rises) {
  size_t rising = 0;
  size_t flat = 0;
  for (const Probe& probe : selection.probes) {
    const bool counts = selection.has(probe);
    for (const double step : probe.steps) {
      rises[rising] = step;
      rising += counts && step > 0 ? 1 : 0;
      flat += counts && step == 0 ? 1 : 0;
    }
  }
  const double ties =
      flat == 0 ? 0 : static_cast<double>(flat) / static_cast<double>(flat + rising);
  return {ties, ties > 0.25 && rising > 0 ? Quantiles(rises.data(), rising).at(0.25) : 0};
}

}  // namespace

Bulk bulk_of(const std::vector<Probe>& probes, Values& scratch) {
  Quantiles values = quantiles_of(probes, scratch);
  return bulk_of(values);
}

// From the smaller half of the residuals: edges do not reach into that half, and unlike a median
// its mean does not jump when the samples are integers.
double deviation(double* sizes, ptrdiff_t count) {
  constexpr double kMeanOfSmallerHalf = 0.3247;  // for a standard normal variable
  if (count == 0) return 0;
  const ptrdiff_t half = (count + 1) / 2;
  select(sizes, sizes + half - 1, sizes + count);
  return std::accumulate(sizes, sizes + half, 0.0) / static_cast<double>(half) / kMeanOfSmallerHalf;
}

double deviation(const Selection& selection, int ring, Values& scratch) {
  ptrdiff_t count = 0;
  for (const Probe& probe : selection.probes) {
    scratch[count] = probe.residuals[ring];
    count += selection.has(probe) && !std::isnan(probe.residuals[ring]) ? 1 : 0;
  }
  return deviation(scratch.data(), count);
}

Noise noise_of(const Job& job, const Selection& selection, double spread, Scratches& scratches) {
  // Wider rings see more of shared noise, but in a clean frame they see only shape.
  constexpr double kGrowthFromShape = 1.5;
  double rings[3];
  Terraces terraces{};
  job.workers.for_parts(4, [&](int part, int /*thread*/) {
    if (part == 0) {
      terraces = terraces_of(selection, scratches[0]);
    } else {
      rings[part - 1] = deviation(selection, part - 1, scratches[part]);
    }
  });
  const double own = rings[0];
  const double shared = rings[1];
  double whole = std::max(shared, rings[2]);
  if (own > 0)
    whole = std::max(own, std::min(whole, shared * std::pow(shared / (kGrowthFromShape * own), 2)));

  // Terraces leave most residuals 0, and are a rounding to their height.
  if (terraces.height < 0.3 * spread) whole = std::max(whole, terraces.height / std::sqrt(12.0));
  return {whole, own, terraces.ties};
}

bool grows_with_depth(const Job& job, const std::vector<Probe>& probes, Scratches& scratches) {
  constexpr int kFewest = 300;
  const auto measured = [](const Probe& probe) { return !std::isnan(probe.residuals[1]); };
  if (std::count_if(probes.begin(), probes.end(), measured) < kFewest) return false;
  Quantiles values = quantiles_of(probes, scratches[0]);
  const double spread = bulk_of(values).spread;
  const Selection nearest{probes, 0, values.at(1.0 / 3)};
  const Selection farthest{probes, values.at(2.0 / 3), INFINITY};
  const double depth_ratio = values.at(5.0 / 6) / values.at(1.0 / 6);
  const double near = noise_of(job, nearest, spread, scratches).whole;
  return near > 0 &&
         noise_of(job, farthest, spread, scratches).whole > near * std::max(depth_ratio, 1.3);
}

}  // namespace depthmend::measurement
