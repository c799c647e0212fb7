#include "output/enlarger.h"

#include <algorithm>

namespace depthmend::output {
namespace {

// CMakeLists.txt keeps the compiler from fusing this, as Java would not.
float between(float first, float second, float share) { return first + share * (second - first); }

}  // namespace

Enlarger::Tap Enlarger::tap_at(int index, int from, int to) {
  const double place = std::max(0.0, (index + 0.5) * from / to - 0.5);
  const int first = static_cast<int>(place);
  return {first, std::min(first + 1, from - 1), static_cast<float>(place - first)};
}

void Enlarger::prepare(const Job& job, const ResultPlane& plane) {
  plane_ = plane;
  size_ = job.guide_size();
  if (plane.size == size_) return;
  across_.resize(size_.width);
  for (int x = 0; x < size_.width; ++x) across_[x] = tap_at(x, plane.size.width, size_.width);
  rows_.reuse({std::max(size_.width, plane.size.width), 2 * job.workers.threads()});
}

const float* Enlarger::row(int y, int thread) {
  const ptrdiff_t width = plane_.size.width;
  if (plane_.size == size_) return plane_.values + y * width;
  const Tap down = tap_at(y, plane_.size.height, size_.height);
  const float* upper = plane_.values + down.first * width;
  float* const mixed = rows_.row(2 * thread);
  float* const out = rows_.row(2 * thread + 1);
  std::transform(upper, upper + width, plane_.values + down.second * width, mixed,
                 [share = down.share](float a, float b) { return between(a, b, share); });
  std::transform(across_.begin(), across_.end(), out, [&](const Tap& tap) {
    return between(mixed[tap.first], mixed[tap.second], tap.share);
  });
  return out;
}

}  // namespace depthmend::output
