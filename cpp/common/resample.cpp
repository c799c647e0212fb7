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

// The integral up to x of a step at 0 that rises from 0 to 1 along a ramp of this length.
double ramp_integral(double x, double length) {
  if (x <= -length / 2) return 0;
  return x >= length / 2 ? x : (x + length / 2) * (x + length / 2) / (2 * length);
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
  make_unless_current({1, 1.0 * from, 1.0 * to}, [&] {
    tabulate(from, to, 1, [](double distance) { return std::max(0.0, 1 - std::abs(distance)); });
  });
}

void Axis::set_cubic(int from, int to) {
  make_unless_current({2, 1.0 * from, 1.0 * to}, [&] { tabulate(from, to, 2, keys_cubic); });
}

void Axis::set_box(int from, int to, double width, double softness) {
  const double half = 0.5 * width * from / to;
  const double ramp = softness * from / to;
  const auto up_to = [&](double x) {
    return ramp_integral(x + half, ramp) - ramp_integral(x - half, ramp);
  };
  make_unless_current({3, 1.0 * from, 1.0 * to, width, softness}, [&] {
    tabulate(from, to, half + ramp / 2 + 0.5,
             [&](double distance) { return up_to(distance + 0.5) - up_to(distance - 0.5); });
  });
}

void Axis::set_transpose(const Axis& axis, double scale) {
  Recipe recipe = axis.recipe_;
  recipe.back() = scale;
  make_unless_current(recipe, [&] { transpose(axis, scale); });
}

void Axis::transpose(const Axis& axis, double scale) {
  const int32_t* starts = axis.first();
  // The first of the axis's outputs whose taps start after input i.
  const auto starting_after = [&](int i) {
    return static_cast<int>(std::upper_bound(starts, starts + axis.to(), i) - starts);
  };
  int taps = 1;
  for (int i = 0; i < axis.from(); ++i) {
    taps = std::max(taps, starting_after(i) - starting_after(i - axis.taps()));
  }
  reshape(axis.to(), axis.from(), taps);
  for (int i = 0; i < to(); ++i) {
    const int first = std::min(starting_after(i - axis.taps()), from_ - taps);
    for (int t = 0; t < taps; ++t) {
      const int tap = i - starts[first + t];
      const bool reaches = tap >= 0 && tap < axis.taps();
      weights_.row(t)[i] = reaches ? static_cast<float>(scale * axis.weight(tap)[first + t]) : 0;
    }
    first_.row(0)[i] = first;
  }
  pad_first();
}

const ResampleKernels& resample_kernels_for(const Job& job) {
  return *dispatch(job.options.instruction_set, [](auto isa) { return &resample_kernels(isa); });
}

void Resampler::prepare(const Job& job) {
  kernels_ = &resample_kernels_for(job);
  rows_.reshape(x.from(), job.workers.threads());
}

void Resampler::row(const Plane& in, int row, Spans spans, float* out, int thread) {
  if (spans.begin() == spans.end()) return;
  float* mixed = rows_.row(thread);
  kernels_->down(y, in, row, mixed, 0, x.from());
  for (const Span span : spans) kernels_->across(x, mixed, out, span.begin, span.end);
}

void Resampler::row(const Plane& in, int row, float* out, int thread) {
  const Span whole{0, x.to()};
  this->row(in, row, {&whole, &whole + 1}, out, thread);
}

void Resampler::apply(const Job& job, const Plane& in, Plane& out) {
  prepare(job);
  job.workers.for_bands(y.to(), [&](const Band& band) {
    for (int i = band.begin; i < band.end; ++i) row(in, i, out.row(i), band.thread);
  });
}

}  // namespace depthmend
