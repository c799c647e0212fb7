#include "api/validate.h"

#include <array>
#include <cmath>
#include <cstdio>
#include <stdexcept>

#include "common/isa.h"

namespace depthmend {
namespace {

constexpr int kMaxSide = 65535;
constexpr double kMaxPixels = 1 << 28;
constexpr int kMaxRatio = 32;

template <typename... Values>
[[noreturn]] void reject(const char* format, Values... values) {
  std::array<char, 256> message{};
  std::snprintf(message.data(), message.size(), format, values...);
  throw std::invalid_argument(message.data());
}

void require_within(const char* field, double value, double low, double high) {
  if (value >= low && value <= high) return;
  reject("%s is %g, but must be from %g to %g.", field, value, low, high);
}

void validate_paper_options(const depthmend_options& options) {
  require_within("data_term", options.data_term, 0, DEPTHMEND_DATA_L2_PIXEL);
  require_within("smoothness_term", options.smoothness_term, 0, DEPTHMEND_SMOOTHNESS_L2);
  require_within("solver", options.solver, 0, DEPTHMEND_SOLVER_FUSED);
  require_within("radius", options.radius, 1, 8);
  require_within("max_iterations", options.max_iterations, 1, 10000);
  require_within("convergence", options.convergence, 0, 255);
  if (options.depth_range != 0) require_within("depth_range", options.depth_range, 1e-30, 1e30);
  if (!(options.alpha < 0)) require_within("alpha", options.alpha, 0, 0.9999);
  require_within("sigma_space", options.sigma_space, 0.1, 1000);
  require_within("sigma_color", options.sigma_color, 0.01, 1e4);
  require_within("bandwidth", options.bandwidth, 0.01, 1e4);
  require_within("min_bandwidth", options.min_bandwidth, 0.01, 1e4);
  require_within("bandwidth_smoothness", options.bandwidth_smoothness, 0, 100);
  require_within("bandwidth_step", options.bandwidth_step, 0, 100);
  require_within("bandwidth_smoothness * bandwidth_step",
                 options.bandwidth_smoothness * options.bandwidth_step, 0, 0.25);
}

// Whether one ratio explains both sides, given that each side of the depth map was rounded,
// or the two aspect ratios differ by less than 1%.
bool same_aspect(const depthmend_frame& frame) {
  const double width = frame.guide_width;
  const double height = frame.guide_height;
  if (std::abs(frame.depth_width * height / frame.depth_height / width - 1) < 0.01) return true;
  return (frame.depth_width - 1) * height < (frame.depth_height + 1) * width &&
         (frame.depth_height - 1) * width < (frame.depth_width + 1) * height;
}

void validate_camera(const depthmend_camera& camera) {
  require_within("A camera's width", camera.width, 1, kMaxSide);
  require_within("A camera's height", camera.height, 1, kMaxSide);
  require_within("A camera's width * height", 1.0 * camera.width * camera.height, 1, kMaxPixels);
  for (const double focal : {camera.fx, camera.fy})
    require_within("A focal length", focal, 1e-3, 1e9);
  for (const double centre : {camera.cx, camera.cy})
    require_within("A principal point", centre, -1e9, 1e9);
  for (const double k : camera.distortion)
    require_within("A distortion coefficient", k, -1e30, 1e30);
}

void validate_pose(const depthmend_pose& pose) {
  const double* r = pose.rotation;
  for (const double value : pose.translation) require_within("A translation", value, -1e30, 1e30);
  // In a rotation, each entry equals its cofactor.
  for (int i = 0; i < 9; ++i) {
    const auto at = [&](int down, int across) {
      return r[(i / 3 + down) % 3 * 3 + (i + across) % 3];
    };
    const double length = at(0, 0) * at(0, 0) + at(0, 1) * at(0, 1) + at(0, 2) * at(0, 2);
    const double cofactor = at(1, 1) * at(2, 2) - at(1, 2) * at(2, 1);
    if (!(std::abs(cofactor - r[i]) + std::abs(length - 1) < 0.05)) {
      reject("%s is no rotation.", "The pose's matrix");
    }
  }
}

}  // namespace

void validate_options(const depthmend_options& options) {
  require_within("preset", options.preset, 0, DEPTHMEND_PRESET_PAPER);
  require_within("threads", options.threads, 0, 1024);
  if (!supports(options.instruction_set)) {
    reject("instruction_set is %d, which this build or this processor lacks.",
           options.instruction_set);
  }
  require_within("iterations", options.iterations, 0, 10000);
  require_within("quantity", options.quantity, 0, DEPTHMEND_QUANTITY_DISPARITY);
  require_within("keep", options.keep, 0, DEPTHMEND_KEEP_TRUSTED);
  if (options.solver_tolerance != 0) {
    require_within("solver_tolerance", options.solver_tolerance, 1e-12, 0.99);
  }
  require_within("noise_model", options.noise_model, 0, DEPTHMEND_NOISE_QUADRATIC);
  if (!(options.noise < 0)) require_within("noise", options.noise, 0, 1e30);
  require_within("smoothing", options.smoothing, 0.01, 100);
  validate_paper_options(options);
}

void validate_frame(const depthmend_frame& frame) {
  if (frame.depth == nullptr) reject("%s is null.", "depth");
  if (frame.guide == nullptr && frame.guide_channels != 0) {
    reject("%s is null. For a frame without one, set guide_channels to 0.", "guide");
  }
  require_within("depth_width", frame.depth_width, 1, kMaxSide);
  require_within("depth_height", frame.depth_height, 1, kMaxSide);
  require_within("guide_width", frame.guide_width, frame.depth_width, kMaxSide);
  require_within("guide_height", frame.guide_height, frame.depth_height, kMaxSide);
  require_within("guide_width * guide_height", 1.0 * frame.guide_width * frame.guide_height, 1,
                 kMaxPixels);
  if (frame.guide != nullptr && frame.guide_channels != 1 && frame.guide_channels != 3) {
    reject("guide_channels is %d, but must be 1 or 3.", frame.guide_channels);
  }
  require_within("depth_stride", frame.depth_stride, frame.depth_width, INT32_MAX);
  require_within("guide_stride", frame.guide_stride, frame.guide_width * frame.guide_channels,
                 INT32_MAX);
  const bool too_small = frame.guide_width >= kMaxRatio * (frame.depth_width + 1) ||
                         frame.guide_height >= kMaxRatio * (frame.depth_height + 1);
  if (too_small || !same_aspect(frame)) {
    reject("The depth map is %d x %d and the guide %d x %d: %s.", frame.depth_width,
           frame.depth_height, frame.guide_width, frame.guide_height,
           too_small ? "the ratio is above 32" : "their aspect ratios differ");
  }
}

void validate_rig(const depthmend_rig& rig, const depthmend_frame& frame) {
  if (frame.depth == nullptr) reject("%s is null.", "depth");
  require_within("measure", rig.measure, 0, DEPTHMEND_MEASURE_POINTS);
  validate_camera(rig.target);
  validate_pose(rig.pose);
  if (rig.measure == DEPTHMEND_MEASURE_POINTS) {
    require_within("depth_width", frame.depth_width, 3, 3);
    require_within("depth_height", frame.depth_height, 1, kMaxPixels);
  } else {
    validate_camera(rig.source);
    if (frame.depth_width != rig.source.width || frame.depth_height != rig.source.height) {
      reject("The depth map is %d x %d, but its camera is %d x %d.", frame.depth_width,
             frame.depth_height, rig.source.width, rig.source.height);
    }
  }
  require_within("depth_stride", frame.depth_stride, frame.depth_width, INT32_MAX);
  if (rig.measure == DEPTHMEND_MEASURE_DISPARITY) {
    require_within("disparity_product", rig.disparity_product, 1e-30, 1e30);
  }
}

void validate_motion(const depthmend_motion& motion, const depthmend_options& options) {
  if (options.quantity != DEPTHMEND_QUANTITY_DEPTH)
    reject("%s needs depth, not disparity.", "A motion");
  validate_camera(motion.camera);
  validate_pose(motion.back);
}

bool has_valid_sample(const Job& job) {
  for (int y = 0; y < job.frame.depth_height; ++y) {
    for (int x = 0; x < job.frame.depth_width; ++x) {
      if (job.confidence(x, y) > 0) return true;
    }
  }
  return false;
}

}  // namespace depthmend
