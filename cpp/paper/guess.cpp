#include "paper/guess.h"

#include <algorithm>
#include <array>
#include <vector>

#include "learned/method.h"

namespace depthmend::paper {
namespace {

// Packed, and mirrored across if bit 0 of `way` is set, and down if bit 1 is.
template <typename T>
std::vector<T> mirrored(const T* image, Size size, ptrdiff_t stride, int channels, int way) {
  std::vector<T> packed;
  if (image == nullptr) return packed;
  packed.reserve(static_cast<size_t>(size.width) * size.height * channels);
  for (int y = 0; y < size.height; ++y) {
    const T* row = image + (way / 2 != 0 ? size.height - 1 - y : y) * stride;
    for (int x = 0; x < size.width; ++x) {
      const T* pixel = row + (way % 2 != 0 ? size.width - 1 - x : x) * channels;
      for (int c = 0; c < channels; ++c) packed.push_back(pixel[c]);
    }
  }
  return packed;
}

std::vector<float> restore_mirrored(const Job& job, Method& method, int way) {
  depthmend_frame frame = job.frame;
  const Size size = job.guide_size();
  const auto depth = mirrored(frame.depth, job.sensor_size(), frame.depth_stride, 1, way);
  const auto confidence = mirrored(frame.confidence, job.sensor_size(), frame.depth_stride, 1, way);
  const auto guide = mirrored(frame.guide, size, frame.guide_stride, frame.guide_channels, way);
  frame.depth = depth.data();
  frame.confidence = confidence.empty() ? nullptr : confidence.data();
  frame.guide = guide.data();
  frame.depth_stride = frame.depth_width;
  frame.guide_stride = frame.guide_width * frame.guide_channels;

  std::vector<float> result(static_cast<size_t>(size.width) * size.height);
  Job guided{job.options, frame, result.data(), nullptr, nullptr, job.workers, {}};
  guided.options.iterations = 0;
  guided.options.solver_tolerance = 0;
  guided.options.noise_model = DEPTHMEND_NOISE_AUTO;
  guided.options.noise = -1;
  guided.options.smoothing = 1;
  method.restore(guided);
  return mirrored(result.data(), size, size.width, 1, way);
}

}  // namespace

Plane guess_depth(const Job& job) {
  const auto method = learned::make_method(learned::built_in_model(DEPTHMEND_PRESET_ACCURATE));
  std::array<std::vector<float>, 4> guesses;
  for (int way = 0; way < 4; ++way) guesses[way] = restore_mirrored(job, *method, way);
  Plane median;
  median.reshape(job.frame.guide_width, job.frame.guide_height);
  job.workers.for_rows(median.height(), [&](int y) {
    for (int x = 0; x < median.width(); ++x) {
      const size_t i = static_cast<size_t>(y) * median.width() + x;
      std::array<float, 4> values{guesses[0][i], guesses[1][i], guesses[2][i], guesses[3][i]};
      std::sort(values.begin(), values.end());
      median.row(y)[x] = values[1] / 2 + values[2] / 2;
    }
  });
  return median;
}

}  // namespace depthmend::paper
