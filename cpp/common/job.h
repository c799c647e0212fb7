// What the steps hand on, and what a method gets: one validated call.
#pragma once

#include <array>
#include <cfloat>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <cstring>
#include <exception>

#include "common/isa.h"
#include "common/plane.h"
#include "common/sample_row.h"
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

// Null if none has this name.
inline const ResultPlane* find_plane(const ResultPlanes& planes, const char* name) {
  for (const ResultPlane& plane : planes) {
    if (plane.name != nullptr && std::strcmp(plane.name, name) == 0) return &plane;
  }
  return nullptr;
}

// The parts of a call that are timed. bench/stages.cpp has their names.
enum class Stage {
  kMeasure,
  kGuide,
  kSamples,
  kPrepare,
  kAnalyse,
  kPredict,
  kSolve,
  kSurfaces,
  kHistory,
  kFinish,
  kOutput,
  kCount
};

namespace stream {
class History;
}

struct Job {
  depthmend_options options;  // with the thread count and the instruction set resolved
  depthmend_frame frame;      // with the strides resolved, and at least one valid sample
  float* result;
  depthmend_progress progress;
  void* user_data;
  Workers workers;
  depthmend_summary summary;
  stream::History* history = nullptr;  // null for a frame that is restored alone
  const depthmend_motion* motion = nullptr;
  ResultPlanes planes{};
  std::array<double, static_cast<size_t>(Stage::kCount)> stage_seconds{};

  Size sensor_size() const { return {frame.depth_width, frame.depth_height}; }
  Size guide_size() const { return {frame.guide_width, frame.guide_height}; }

  double& seconds(Stage stage) { return stage_seconds[static_cast<size_t>(stage)]; }

  void publish(const ResultPlane& plane) {
    *std::find_if(planes.begin(), planes.end(), [](const auto& p) { return !p.name; }) = plane;
  }

  SampleRow samples(int y) const {
    const ptrdiff_t first = ptrdiff_t{y} * frame.depth_stride;
    // Denormals count as 0, as they do inside parallel loops.
    return {frame.depth + first, frame.confidence != nullptr ? frame.confidence + first : nullptr,
            options.non_positive_valid == 0 ? FLT_MIN : -FLT_MAX, frame.depth_width};
  }
  float sample(int x, int y) const { return samples(y).values[x]; }
  float confidence(int x, int y) const { return samples(y).confidence(x); }

  // Throws Cancelled if the caller asks for it. Call it outside parallel loops.
  void report(double fraction) const {
    if (progress != nullptr && progress(fraction, user_data) != 0) throw Cancelled();
  }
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

class StageTimer : PhaseTimer {
 public:
  StageTimer(Job& job, Stage stage) : PhaseTimer(job.seconds(stage)) {}
};

// A preset's algorithm, with the working memory that it keeps between frames.
class Method {
 public:
  virtual ~Method() = default;

  // Fills the job's result and summary.
  virtual void restore(Job& job) = 0;
};

}  // namespace depthmend
