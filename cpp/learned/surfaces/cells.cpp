#include "learned/surfaces/cells.h"

#include <algorithm>
#include <cmath>

namespace depthmend::learned {
namespace {

constexpr int kRippleProbes = 2500;
constexpr int kFewestProbes = 12;

// Planes are linear in the inverse of a depth, but in a disparity as it is. Where neither the user
// nor the noise has told which this is, triples of pixels vote for the form that they are linear
// in.
float bend_of(const measurement::Statistics& stats, const Plane& depth) {
  if (stats.inverse || stats.disparity || !(stats.lowest > 0)) return 0;
  const double bend = stats.unit / stats.centre;
  const auto vote = [&](double before, double own, double after) {
    const auto level = [&](double u) { return u / std::max(0.02, 1 + bend * u); };
    const double straight = before + after - 2 * own;
    const double inverted =
        (level(before) + level(after) - 2 * level(own)) * (1 + bend * own) * (1 + bend * own);
    return 1 / (1 + inverted * inverted) - 1 / (1 + straight * straight);
  };
  const int lag = std::max(2, std::min(depth.width(), depth.height()) / 12);
  const int step = std::max(1, lag / 3);
  double votes = 0;
  for (int y = 0; y < depth.height(); y += step) {
    const float* row = depth.row(y);
    for (int x = 0; x < depth.width(); x += step) {
      if (x + 2 * lag < depth.width()) votes += vote(row[x], row[x + lag], row[x + 2 * lag]);
      if (y + 2 * lag < depth.height())
        votes += vote(row[x], depth.row(y + lag)[x], depth.row(y + 2 * lag)[x]);
    }
  }
  return votes > 0 ? static_cast<float>(bend) : 0;
}

}  // namespace

bool Cells::measure(const Job& job, const Facts& facts, const Samples& samples,
                    const Grid& sensor_grid, const Estimate& estimate) {
  const measurement::Statistics& stats = facts.stats;
  grid.width = estimate.depth.width() / kCell;
  grid.height = estimate.depth.height() / kCell;
  if (std::min(grid.width, grid.height) < 3) return false;
  channels_.reuse({grid.width, grid.height * kCellChannels});
  grid.first_row = {channels_.row(0), channels_.stride()};
  gauge.bend = bend_of(stats, estimate.depth);
  const auto pool = DEPTHMEND_KERNELS(job, cell_kernels).pool;
  job.workers.for_rows(grid.height, [&](int y) {
    const auto at = [&](const Plane& plane) { return plane.row(kCell * y); };
    const auto& colour = sensor_grid.colour;
    pool({at(estimate.depth),
          at(estimate.log_bound),
          at(samples.values),
          at(samples.confidence),
          {at(colour[0]), at(colour[1]), at(colour[2])},
          estimate.depth.stride()},
         gauge.bend, grid.width, grid.row(y));
  });

  Ripples ripples{};
  if (!measure_ripples(job, ripples)) return false;
  // Wide terraces have no ripples, and in a small, crowded frame shape passes for them.
  const double ripple = std::min(1.5, std::hypot(ripples[1], 0.2 * stats.noise, 0.03));
  gauge.ripple = static_cast<float>(ripple);
  grid.per_ripple = 1 / gauge.ripple;
  grid.log_ripple = std::log(gauge.ripple);
  grid.colour_scale = facts.colour_scale(sensor_grid.size);
  grid.farness = stats.inverse ? static_cast<float>(stats.unit / stats.centre) : gauge.bend;
  conditions = facts.surface_conditions(ripple, ripples);
  return true;
}

// As the noise is measured, but on the cells' mean samples.
bool Cells::measure_ripples(const Job& job, Ripples& ripples) {
  const int probes = grid.width * grid.height / kRippleProbes;
  const int step = 1 + static_cast<int>(std::sqrt(probes));
  const Size lattice = size().divided_by(step);
  for (measurement::Values& scratch : scratches_)
    scratch.resize(ptrdiff_t{lattice.width} * lattice.height);
  const auto raw = [&](int x, int y) {
    const Channels cell = grid.row(y).from(x);
    const float measured = *cell[kCellMeasured];
    return measured > 0.3F ? double{*cell[kCellLevel]} + *cell[kCellOffset] / measured : NAN;
  };
  std::array<bool, 3> enough{};
  job.workers.for_parts(3, [&](int ring, int /*thread*/) {
    const int lag = 1 << ring;
    const auto bend = [&](int x, int y) {
      return raw(x - lag, y) - 2 * raw(x, y) + raw(x + lag, y);
    };
    double* sizes = scratches_[ring].data();
    ptrdiff_t count = 0;
    for (int y = lag; y + lag < grid.height; y += step) {
      for (int x = lag; x + lag < grid.width; x += step) {
        sizes[count] = std::abs(bend(x, y - lag) - 2 * bend(x, y) + bend(x, y + lag)) / 6;
        count += std::isnan(sizes[count]) ? 0 : 1;
      }
    }
    enough[ring] = count >= kFewestProbes;
    ripples[ring] = measurement::deviation(sizes, count);
  });
  for (int ring = 1; ring < 3; ++ring) {
    if (!enough[ring]) ripples[ring] = ripples[ring - 1];
  }
  return enough[0];
}

}  // namespace depthmend::learned
