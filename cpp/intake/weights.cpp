#include "intake/weights.h"

#include <algorithm>
#include <numeric>

#include "common/image.h"

namespace depthmend::intake {
namespace {

constexpr int kLevels = 256;

// The largest level. Glints do not count: at most one positive value in a thousand, if all the rest
// are under a quarter of the largest.
int peak_of(const std::array<int64_t, kLevels>& counts) {
  const auto last_used = [&](int level) {
    while (level > 0 && counts[level] == 0) --level;
    return level;
  };
  const auto above = [&](int level) {
    return std::accumulate(counts.begin() + level + 1, counts.end(), int64_t{0});
  };
  const int largest = last_used(kLevels - 1);
  return 1000 * above(largest / 4) <= above(0) ? last_used(largest / 4) : largest;
}

// ARKit's low, medium and high, of which even the first is a measurement. Two alone are a mask.
bool has_three_levels(const std::array<int64_t, kLevels>& counts, int peak) {
  bool medium = false;
  for (int level = 1; level < kLevels; ++level) {
    if (counts[level] == 0 || level == peak) continue;
    if (std::abs(2 * level - peak) > 1) return false;
    medium = true;
  }
  return medium && (peak == 2 || peak == 255);
}

std::array<float, kLevels> weigh_levels(const std::array<int64_t, kLevels>& counts) {
  const int peak = peak_of(counts);
  std::array<float, kLevels> weights{};
  if (has_three_levels(counts, peak)) {
    weights.fill(0.75F);
    weights[0] = 0.5F, weights[peak] = 1;
  } else if (peak > 0) {
    for (int level = 1; level < kLevels; ++level)
      weights[level] = std::min(1.0F, static_cast<float>(level) / static_cast<float>(peak));
  }
  return weights;
}

}  // namespace

void Weights::read(Job& job, const depthmend_image& confidence) {
  weights_.reuse({confidence.width, confidence.height});
  job.frame.confidence = weights_.row(0);
  if (confidence.format == DEPTHMEND_FORMAT_FLOAT) {
    job.workers.for_rows(confidence.height, [&](int y) {
      std::copy_n(row_of<float>(confidence, y), confidence.width, weights_.row(y));
    });
    return;
  }
  const std::array<float, kLevels> table = weigh_levels(count_levels(job, confidence));
  job.workers.for_rows(confidence.height, [&](int y) {
    const auto* row = row_of<uint8_t>(confidence, y);
    std::transform(row, row + confidence.width, weights_.row(y),
                   [&](uint8_t level) { return table[level]; });
  });
}

Weights::Counts Weights::count_levels(const Job& job, const depthmend_image& bytes) {
  const int threads = job.workers.threads();
  counts_.reuse({kLevels, threads});
  for (int thread = 0; thread < threads; ++thread) std::fill_n(counts_.row(thread), kLevels, 0);
  job.workers.for_bands(bytes.height, [&](const Band& band) {
    int32_t* own = counts_.row(band.thread);
    for (int y = band.begin; y < band.end; ++y) {
      std::for_each_n(row_of<uint8_t>(bytes, y), bytes.width, [&](uint8_t level) { ++own[level]; });
    }
  });
  Counts counts{};
  for (int thread = 0; thread < threads; ++thread) {
    for (int level = 0; level < kLevels; ++level) counts[level] += counts_.row(thread)[level];
  }
  return counts;
}

}  // namespace depthmend::intake
