#include "common/resample.h"

#include <algorithm>
#include <cmath>

#include "common/job.h"

namespace depthmend {
namespace {

double keys_cubic(double distance) {
  const double d = std::abs(distance);
  if (d < 1) return (1.5 * d - 2.5) * d * d + 1;
  return d < 2 ? ((-0.5 * d + 2.5) * d - 4) * d + 2 : 0;
}

}  // namespace

void Axis::reshape(int from, int to, int taps) {
  from_ = from;
  first_.reshape(to, 1);
  weights_.reshape(to, taps);
}

void Axis::pad_first() {
  int32_t* first = first_.row(0);
  std::fill(first + to(), first + round_up_to_block(to()), first[to() - 1]);
}

// `weight` takes the distance from an output pixel's centre to an input pixel's, in input pixels,
// and is 0 from `reach` on. `extent` is the input's length in output pixels.
template <typename Weight>
void Axis::tabulate(int from, double extent, double reach, Weight weight) {
  const auto to = static_cast<int>(std::ceil(extent));
  constexpr double kRounding = 1e-9;
  const auto centre = [&](int i) { return (i + 0.5) * from / extent - 0.5; };
  const auto lowest = [&](int i) {
    return static_cast<int>(std::ceil(centre(i) - reach + kRounding));
  };
  int taps = 1;
  for (int i = 0; i < to; ++i) {
    taps = std::max(taps, static_cast<int>(centre(i) + reach - kRounding) - lowest(i) + 1);
  }
  taps = std::min(taps, from);
  reshape(from, to, taps);
  for (int i = 0; i < to; ++i) {
    const int first = std::clamp(lowest(i), 0, from - taps);
    const double offset = first - centre(i);
    // Exactly 0 past the reach: a hole must stay a hole when samples are pooled.
    const auto tap = [&](int t) {
      return std::abs(offset + t) < reach - kRounding ? weight(offset + t) : 0;
    };
    double total = 0;
    for (int t = 0; t < taps; ++t) total += tap(t);
    for (int t = 0; t < taps; ++t) {
      weights_.row(t)[i] = static_cast<float>(tap(t) / total);
    }
    first_.row(0)[i] = first;
  }
  pad_first();
}

template <typename Make>
void Axis::make_unless_current(const Recipe& recipe, Make make) {
  if (recipe == recipe_) return;
  recipe_ = {};
  make();
  recipe_ = recipe;
}

void Axis::set_linear(int from, int to) {
  make_unless_current({kLinear, from, to}, [&] {
    tabulate(from, to, 1, [](double distance) { return std::max(0.0, 1 - std::abs(distance)); });
  });
}

void Axis::set_cubic(int from, int to) {
  make_unless_current({kCubic, from, to}, [&] { tabulate(from, to, 2, keys_cubic); });
}

void Axis::set_pairs(int from, int halves) {
  const double half = 1.0 * from / halves;
  make_unless_current({kBox, from, halves}, [&] {
    tabulate(from, 0.5 * halves, half + 0.5, [&](double distance) {
      return std::min(distance + 0.5, half) - std::max(distance - 0.5, -half);
    });
  });
}

void Resampler::set_linear(Size from, Size to) {
  x.set_linear(from.width, to.width);
  y.set_linear(from.height, to.height);
}

void Resampler::set_box(Size from, Size to) {
  x.set_box(from.width, to.width);
  y.set_box(from.height, to.height);
}

void Resampler::prepare(const Job& job) {
  kernels_ = &DEPTHMEND_KERNELS(job, resample_kernels);
  // From this ratio on, even four pixels and the one after them lie within four sources.
  enlarges_at_once_ =
      x.is_linear() && y.is_linear() && x.taps() == 2 && y.taps() == 2 && 2 * x.to() > 3 * x.from();
  rows_.reshape(x.from(), job.workers.threads());
}

void Resampler::row(const Plane& in, int row, float* out, int thread) {
  part(in, {0, row, x.to(), thread}, out);
}

void Resampler::part(const Plane& in, const Tile& tile, float* out) {
  const Plane* planes[] = {&in};
  parts(planes, 1, tile, {out, 0});
}

void Resampler::parts(const Plane* const* in, int planes, const Tile& tile, Channels out) {
  if (enlarges_at_once_) return kernels_->enlarge(x, y, in, planes, tile, out);
  float* mixed = rows_.row(tile.thread);
  const int end = x.first()[tile.x + tile.count - 1] + x.taps();
  for (int i = 0; i < planes; ++i) {
    kernels_->down(y, *in[i], tile.y, mixed, x.first()[tile.x] / kBlock * kBlock, end);
    kernels_->across(x, mixed, out[i], tile.x, tile.x + tile.count);
  }
}

void Resampler::apply(const Job& job, const Plane& in, Plane& out) {
  prepare(job);
  job.workers.for_bands(y.to(), [&](const Band& band) {
    for (int i = band.begin; i < band.end; ++i) row(in, i, out.row(i), band.thread);
  });
}

}  // namespace depthmend
