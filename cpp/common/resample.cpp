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
// and is 0 from `reach` on.
template <typename Weight>
void Axis::tabulate(int from, int to, double reach, Weight weight) {
  constexpr double kRounding = 1e-9;
  const auto centre = [&](int i) { return (i + 0.5) * from / to - 0.5; };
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
  make_unless_current({1, from, to}, [&] {
    tabulate(from, to, 1, [](double distance) { return std::max(0.0, 1 - std::abs(distance)); });
  });
}

void Axis::set_cubic(int from, int to) {
  make_unless_current({2, from, to}, [&] { tabulate(from, to, 2, keys_cubic); });
}

void Axis::set_box(int from, int to) {
  const double half = 0.5 * from / to;
  make_unless_current({3, from, to}, [&] {
    tabulate(from, to, half + 0.5, [&](double distance) {
      return std::min(distance + 0.5, half) - std::max(distance - 0.5, -half);
    });
  });
}

const ResampleKernels& resample_kernels_for(const Job& job) {
  return *dispatch(job.options.instruction_set, [](auto isa) { return &resample_kernels(isa); });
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
  kernels_ = &resample_kernels_for(job);
  rows_.reshape(x.from(), job.workers.threads());
}

void Resampler::row(const Plane& in, int row, float* out, int thread) {
  part(in, row, 0, x.to(), out, thread);
}

void Resampler::part(const Plane& in, int row, int first, int count, float* out, int thread) {
  float* mixed = rows_.row(thread);
  const int end = x.first()[first + count - 1] + x.taps();
  kernels_->down(y, in, row, mixed, x.first()[first] / kBlock * kBlock, end);
  kernels_->across(x, mixed, out, first, first + count);
}

void Resampler::apply(const Job& job, const Plane& in, Plane& out) {
  prepare(job);
  job.workers.for_bands(y.to(), [&](const Band& band) {
    for (int i = band.begin; i < band.end; ++i) row(in, i, out.row(i), band.thread);
  });
}

}  // namespace depthmend
