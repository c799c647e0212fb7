// Planes, parallel loops and resampling.
#include <doctest/doctest.h>

#include <cfloat>
#include <cmath>

#include "common/job.h"
#include "common/resample.h"
#include "support.h"

namespace depthmend::test {
namespace {

Job job_on(int32_t instruction_set) {
  Job job{{}, {}, nullptr, nullptr, nullptr, Workers(2), {}};
  job.options.instruction_set = instruction_set;
  return job;
}

template <typename Formula>
Plane plane_of(int width, int height, Formula formula) {
  Plane plane;
  plane.reshape(width, height);
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) plane.row(y)[x] = formula(x, y);
  }
  return plane;
}

float irregular(int x, int y) { return std::sin(1.7 * x * x + 2.9 * y); }

Plane resampled(int32_t instruction_set, Resampler& resampler, const Plane& in) {
  Plane out;
  out.reshape(resampler.x.to(), resampler.y.to());
  const Job job = job_on(instruction_set);
  resampler.apply(job, in, out);
  return out;
}

template <typename Formula>
double worst_error(const Plane& plane, int border, Formula expected) {
  Image actual;
  Image wanted;
  for (int y = border; y < plane.height() - border; ++y) {
    for (int x = border; x < plane.width() - border; ++x) {
      actual.push_back(plane.row(y)[x]);
      wanted.push_back(expected(x, y));
    }
  }
  REQUIRE(!actual.empty());
  return max_difference(actual, wanted);
}

TEST_CASE("a plane keeps its contents in one shape, and is aligned zeros in a new one") {
  Plane plane = plane_of(300, 9, [](int, int) { return 1; });
  plane.reshape(300, 9);
  CHECK(plane.row(8)[299] == 1);
  for (const int width : {1, 17, 240, 700}) {
    plane.reshape(width, 3, 2);
    for (int y = -2; y < 5; ++y) {
      const float* row = plane.row(y);
      CHECK(reinterpret_cast<uintptr_t>(row) % (kBlock * sizeof(float)) == 0);
      CHECK(std::all_of(row - kBlock, row + round_up_to_block(width) + kBlock,
                        [](float value) { return value == 0; }));
    }
    std::fill_n(plane.row(1), width, 1);
  }
}

TEST_CASE("workers visit each row once, and add in one order") {
  const auto uneven = [](const Band& band) { return std::pow(-3.3, band.begin % 31); };
  for (const int rows : {1, 16, 17, 1000}) {
    for (const int threads : {2, 7}) {
      std::vector<int> visits(rows);
      Workers(threads).for_rows(rows, [&](int y) { ++visits[y]; });
      CHECK(visits == std::vector<int>(rows, 1));
      CHECK(Workers(threads).sum_bands(rows, uneven) == Workers(1).sum_bands(rows, uneven));
    }
  }
}

TEST_CASE("denormals are flushed inside a loop, and the caller's mode comes back") {
  volatile float smallest = FLT_MIN;
  volatile float inside = 1;
  Workers(1).for_rows(1, [&](int /*y*/) { inside = smallest / 4; });
  CHECK(inside == 0);
  CHECK(smallest / 4 > 0);
}

TEST_CASE("the cubic reproduces a quadratic, and the linear a plane, at any ratio") {
  for (const int32_t set : instruction_sets()) {
    for (const int to : {12, 31, 90}) {
      INFO("set ", set, ", 12 to ", to);
      const auto at = [&](int i) { return (i + 0.5) * 12 / to - 0.5; };
      const auto bowl = [](double x, double y) { return x * x - x * y + 3 * y; };
      const auto slope = [](double x, double y) { return 2 * x - y; };
      Resampler resampler;
      resampler.x.set_cubic(12, to);
      resampler.y.set_cubic(12, to);
      CHECK(worst_error(resampled(set, resampler, plane_of(12, 12, bowl)), to / 6,
                        [&](int x, int y) { return bowl(at(x), at(y)); }) < 1e-4);
      resampler.x.set_linear(12, to);
      resampler.y.set_linear(12, to);
      const auto held = [&](int i) { return std::clamp(at(i), 0.0, 11.0); };
      CHECK(worst_error(resampled(set, resampler, plane_of(12, 12, slope)), 0,
                        [&](int x, int y) { return slope(held(x), held(y)); }) < 1e-5);
    }
  }
}

TEST_CASE("the box is the mean over each output pixel") {
  for (const int32_t set : instruction_sets()) {
    for (const int ratio : {1, 2, 5, 32}) {
      INFO("set ", set, ", ratio ", ratio);
      Resampler resampler;
      resampler.x.set_box(19 * ratio, 19);
      resampler.y.set_box(2 * ratio, 2);
      const auto mean = [&](int x, int y) {
        double total = 0;
        for (int i = 0; i < ratio * ratio; ++i) {
          total += irregular(x * ratio + i % ratio, y * ratio + i / ratio);
        }
        return total / ratio / ratio;
      };
      const Plane fine = plane_of(19 * ratio, 2 * ratio, irregular);
      CHECK(worst_error(resampled(set, resampler, fine), 0, mean) < 1e-6);
    }
  }
}

}  // namespace
}  // namespace depthmend::test
