#include "intake/holes.h"

#include <algorithm>
#include <cstring>

#include "common/image.h"

namespace depthmend::intake {
namespace {

constexpr float kLargestShort = 65535;
constexpr float kLargestHalf = 65504;
// What many renderers clip at, so it is a far plane even when the scene is not much nearer.
constexpr float kUsualFarPlane = 1000;

int32_t rank_of(float value) {
  int32_t bits = 0;
  std::memcpy(&bits, &value, sizeof bits);
  return bits < 0 ? -(bits & INT32_MAX) : bits;
}

float value_of(int32_t positive_rank) {
  float value = 0;
  std::memcpy(&value, &positive_rank, sizeof value);
  return value;
}

}  // namespace

void Holes::find(Job& job, const depthmend_image& depth) {
  const auto read = DEPTHMEND_KERNELS(job, intake_kernels).read_samples;
  const Validity validity = validity_of(job.options);
  samples_.reuse({depth.width, depth.height});
  job.frame.depth = samples_.row(0);
  job.frame.depth_stride = static_cast<int32_t>(samples_.stride());
  const Census census = job.workers.sum_bands(depth.height, [&](const Band& band) {
    Census sum{};
    for (int y = band.begin; y < band.end; ++y) {
      sum = sum + read(row_of<char>(depth, y), depth.format, depth.width, validity,
                       job.samples(y).weights, samples_.row(y));
    }
    return sum;
  });
  const int64_t count = int64_t{depth.width} * depth.height;
  int64_t missing = census.missing;
  const float top = value_of(census.top), next = value_of(census.next);
  const bool saturated = (top == kLargestShort || top == kLargestHalf) && top > 1.1 * next;
  const bool far = top != kLargestShort && top > (top == kUsualFarPlane ? 20.0 : 1000.0) * next;
  if (job.options.highest_valid >= FLT_MAX && census.next > 0 && (saturated || far)) {
    job.summary.assumed_marker = top;
    const int64_t marked = replace(job, top, INFINITY);
    if (far && marked > count / 200 && job.options.quantity == DEPTHMEND_QUANTITY_DEPTH) {
      job.summary.far_plane = 1;
    } else {
      missing += replace(job, INFINITY, NAN);
    }
  }
  job.summary.missing_share = static_cast<double>(missing) / static_cast<double>(count);
}

Validity Holes::validity_of(const depthmend_options& options) {
  markers_.resize(options.marker_count);
  std::transform(options.markers, options.markers + markers_.size(), markers_.begin(), rank_of);
  const int32_t least = options.non_positive_valid != 0 ? rank_of(-FLT_MAX) : 1;
  return {std::max(least, rank_of(options.lowest_valid)),
          std::min(rank_of(FLT_MAX), rank_of(options.highest_valid)), markers_.data(),
          options.marker_count};
}

int64_t Holes::replace(const Job& job, float value, float with) {
  return job.workers.sum_bands(samples_.height(), [&](const Band& band) {
    int count = 0;
    for (int y = band.begin; y < band.end; ++y) {
      float* row = samples_.row(y);
      for (int x = 0, width = samples_.width(); x < width; ++x) {
        count += row[x] == value ? 1 : 0;
        row[x] = row[x] == value ? with : row[x];
      }
    }
    return count;
  });
}

}  // namespace depthmend::intake
