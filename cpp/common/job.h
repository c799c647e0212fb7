// What the API layer hands to a method: one validated call.
#pragma once

#include <cfloat>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <exception>

#include "common/workers.h"
#include "depthmend/depthmend.h"

namespace depthmend {

class Cancelled : public std::exception {
 public:
  const char* what() const noexcept override { return "The restoration was cancelled."; }
};

struct Job {
  depthmend_options options;  // with the thread count and the instruction set resolved
  depthmend_frame frame;      // with the strides resolved, and at least one valid sample
  float* result;
  depthmend_progress progress;
  void* user_data;
  Workers workers;
  depthmend_summary summary;

  float sample(int x, int y) const { return frame.depth[offset(x, y)]; }

  // From 0, for a missing sample, to 1. Denormals count as 0, as they do inside parallel loops.
  float confidence(int x, int y) const {
    const float value = sample(x, y);
    if (!std::isfinite(value) || (value < FLT_MIN && options.non_positive_valid == 0)) return 0;
    if (frame.confidence == nullptr) return 1;
    const float weight = frame.confidence[offset(x, y)];
    return weight >= FLT_MIN ? std::min(weight, 1.0F) : 0;
  }

  // Throws Cancelled if the caller asks for it. Call it outside parallel loops.
  void report(double fraction) const {
    if (progress != nullptr && progress(fraction, user_data) != 0) throw Cancelled();
  }

 private:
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
