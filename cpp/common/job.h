// What the API layer hands to a method: one validated call.
#pragma once

#include <array>
#include <cfloat>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <exception>

#include "common/plane.h"
#include "common/workers.h"
#include "depthmend/depthmend.h"

namespace depthmend {

class Cancelled : public std::exception {
 public:
  const char* what() const noexcept override { return "The restoration was cancelled."; }
};

// A map that a method gives beside the depth. It lives until the method's next frame.
struct ResultPlane {
  const char* name;  // null for none
  const float* values;
  Size size;
};

using ResultPlanes = std::array<ResultPlane, 4>;

struct Job {
  depthmend_options options;  // with the thread count and the instruction set resolved
  depthmend_frame frame;      // with the strides resolved, and at least one valid sample
  float* result;
  depthmend_progress progress;
  void* user_data;
  Workers workers;
  depthmend_summary summary;
  ResultPlanes planes{};

  Size sensor_size() const { return {frame.depth_width, frame.depth_height}; }
  Size guide_size() const { return {frame.guide_width, frame.guide_height}; }

  void publish(const ResultPlane& plane) {
    *std::find_if(planes.begin(), planes.end(), [](const auto& p) { return !p.name; }) = plane;
  }

  const float* samples(int y) const { return frame.depth + offset(0, y); }
  float sample(int x, int y) const { return samples(y)[x]; }

  // From 0, for a missing sample, to 1.
  float confidence(int x, int y) const {
    return weigh(sample(x, y), frame.confidence ? frame.confidence[offset(x, y)] : 1,
                 least_valid());
  }

  // The same for a whole row.
  void confidences(int y, float* out) const {
    const int width = frame.depth_width;
    const float least = least_valid();
    const float* values = samples(y);
    if (frame.confidence == nullptr) std::fill_n(out, width, 1.0F);
    const float* weights = frame.confidence ? frame.confidence + offset(0, y) : out;
#pragma omp simd
    for (int x = 0; x < width; ++x) out[x] = weigh(values[x], weights[x], least);
  }

  // Throws Cancelled if the caller asks for it. Call it outside parallel loops.
  void report(double fraction) const {
    if (progress != nullptr && progress(fraction, user_data) != 0) throw Cancelled();
  }

 private:
  // Denormals count as 0, as they do inside parallel loops.
  float least_valid() const { return options.non_positive_valid == 0 ? FLT_MIN : -FLT_MAX; }

  static float weigh(float value, float weight, float least) {
    const float limited = weight < 1 ? weight : 1;
    return value >= least && value <= FLT_MAX && weight >= FLT_MIN ? limited : 0;
  }

  ptrdiff_t offset(int x, int y) const { return ptrdiff_t{y} * frame.depth_stride + x; }
};

// Adds its lifetime to a field of the summary.
class PhaseTimer {
 public:
  explicit PhaseTimer(double& seconds) : seconds_(seconds) {}
  ~PhaseTimer() { seconds_ += std::chrono::duration<double>(Clock::now() - start_).count(); }
  PhaseTimer(const PhaseTimer&) = delete;
  PhaseTimer& operator=(const PhaseTimer&) = delete;

 private:
  using Clock = std::chrono::steady_clock;

  double& seconds_;
  Clock::time_point start_ = Clock::now();
};

// A preset's algorithm, with the working memory that it keeps between frames.
class Method {
 public:
  virtual ~Method() = default;

  // Fills the job's result and summary.
  virtual void restore(Job& job) = 0;
};

}  // namespace depthmend
