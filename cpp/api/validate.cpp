#include "api/validate.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <initializer_list>
#include <stdexcept>

#include "common/image.h"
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
bool same_aspect(Size depth, Size guide) {
  const double width = guide.width;
  const double height = guide.height;
  if (std::abs(depth.width * height / depth.height / width - 1) < 0.01) return true;
  return (depth.width - 1) * height < (depth.height + 1) * width &&
         (depth.height - 1) * width < (depth.width + 1) * height;
}

void validate_sizes(Size depth, Size guide) {
  require_within("depth_width", depth.width, 1, kMaxSide);
  require_within("depth_height", depth.height, 1, kMaxSide);
  require_within("guide_width", guide.width, depth.width, kMaxSide);
  require_within("guide_height", guide.height, depth.height, kMaxSide);
  require_within("guide_width * guide_height", 1.0 * guide.width * guide.height, 1, kMaxPixels);
  const bool too_small = guide.width >= kMaxRatio * (depth.width + 1) ||
                         guide.height >= kMaxRatio * (depth.height + 1);
  if (too_small || !same_aspect(depth, guide)) {
    reject("The depth map is %d x %d and the guide %d x %d: %s.", depth.width, depth.height,
           guide.width, guide.height,
           too_small ? "the ratio is above 32" : "their aspect ratios differ");
  }
}

// Of a depthmend_image or a depthmend_target.
template <typename Rows>
void resolve_rows(const char* name, Rows& rows, int width, std::initializer_list<int> formats) {
  if (rows.data == nullptr) reject("%s.data is null.", name);
  if (std::find(formats.begin(), formats.end(), rows.format) == formats.end()) {
    reject("%s.format is %d, which it cannot have.", name, rows.format);
  }
  const int bytes = bytes_per_pixel(rows.format);
  const int64_t packed = int64_t{width} * bytes;
  if (rows.stride == 0) rows.stride = packed;
  if (packed > rows.stride || rows.stride > INT32_MAX) {
    reject("%s.stride is %.0f, but must be from %.0f to %d bytes.", name,
           static_cast<double>(rows.stride), static_cast<double>(packed), INT32_MAX);
  }
  const int alignment = rows.format < DEPTHMEND_FORMAT_RGB ? bytes : 1;
  if (reinterpret_cast<uintptr_t>(rows.data) % alignment != 0 || rows.stride % alignment != 0) {
    reject("%s.data and its stride must be multiples of %d bytes.", name, alignment);
  }
}

void require_size(const char* name, const depthmend_image& image, const char* other, Size size) {
  if (image.width == size.width && image.height == size.height) return;
  reject("The %s is %d x %d, but %s is %d x %d.", name, image.width, image.height, other,
         size.width, size.height);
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
  validate_sizes({frame.depth_width, frame.depth_height}, {frame.guide_width, frame.guide_height});
  if (frame.guide != nullptr && frame.guide_channels != 1 && frame.guide_channels != 3) {
    reject("guide_channels is %d, but must be 1 or 3.", frame.guide_channels);
  }
  require_within("depth_stride", frame.depth_stride, frame.depth_width, INT32_MAX);
  require_within("guide_stride", frame.guide_stride, frame.guide_width * frame.guide_channels,
                 INT32_MAX);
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

void validate_motion(const depthmend_motion& motion, int32_t quantity) {
  if (quantity != DEPTHMEND_QUANTITY_DEPTH) reject("%s needs depth, not disparity.", "A motion");
  validate_camera(motion.camera);
  validate_pose(motion.back);
}

void resolve_input(depthmend_input& input, bool registers) {
  depthmend_image &depth = input.depth, &guide = input.guide;
  if (guide.data == nullptr && guide.width == 0 && guide.height == 0) {
    guide.width = depth.width, guide.height = depth.height;
  }
  if (!registers) validate_sizes({depth.width, depth.height}, {guide.width, guide.height});
  resolve_rows("depth", depth, depth.width,
               {DEPTHMEND_FORMAT_FLOAT, DEPTHMEND_FORMAT_UINT8, DEPTHMEND_FORMAT_UINT16});
  if (input.confidence.data != nullptr) {
    require_size("confidence", input.confidence, "the depth map", {depth.width, depth.height});
    resolve_rows("confidence", input.confidence, depth.width,
                 {DEPTHMEND_FORMAT_FLOAT, DEPTHMEND_FORMAT_UINT8});
  }
  if (guide.data != nullptr) {
    resolve_rows("guide", guide, guide.width,
                 {DEPTHMEND_FORMAT_UINT8, DEPTHMEND_FORMAT_RGB, DEPTHMEND_FORMAT_BGR,
                  DEPTHMEND_FORMAT_RGBA, DEPTHMEND_FORMAT_BGRA});
  }
}

void resolve_output(depthmend_output& output, const depthmend_image& guide) {
  const std::initializer_list<int> formats{DEPTHMEND_FORMAT_FLOAT, DEPTHMEND_FORMAT_UINT16};
  resolve_rows("output->depth", output.depth, guide.width, formats);
  if (output.uncertainty.data != nullptr)
    resolve_rows("output->uncertainty", output.uncertainty, guide.width, formats);
}

void validate_steps(const depthmend_options& options, const depthmend_output& output) {
  if (!(options.max_fill_distance < 0))
    require_within("max_fill_distance", options.max_fill_distance, 0, 1e9);
  if (!(options.max_uncertainty < 0))
    require_within("max_uncertainty", options.max_uncertainty, 0, 1e30);
  require_within("lowest_valid", options.lowest_valid, -INFINITY, INFINITY);
  require_within("highest_valid", options.highest_valid, -INFINITY, INFINITY);
  require_within("marker_count", options.marker_count, 0,
                 options.markers != nullptr ? INT32_MAX : 0);
  if (options.preset == DEPTHMEND_PRESET_PAPER &&
      (options.max_uncertainty >= 0 || output.uncertainty.data != nullptr)) {
    reject("The %s preset gives no uncertainty: choose another preset.", "paper");
  }
}

void validate_rig(const depthmend_rig& rig, const depthmend_input& input,
                  const depthmend_options& options) {
  depthmend_frame shape{};
  shape.depth = row_of<float>(input.depth, 0);
  shape.depth_width = shape.depth_stride = input.depth.width;
  shape.depth_height = input.depth.height;
  validate_rig(rig, shape);
  require_size("guide", input.guide, "its camera", {rig.target.width, rig.target.height});
  if (rig.measure == DEPTHMEND_MEASURE_POINTS &&
      (input.depth.format != DEPTHMEND_FORMAT_FLOAT || input.confidence.data != nullptr)) {
    reject("%s must be floats, with no confidence.", "Points");
  }
  if (options.quantity == DEPTHMEND_QUANTITY_DISPARITY &&
      rig.measure != DEPTHMEND_MEASURE_DISPARITY && rig.measure != DEPTHMEND_MEASURE_POINTS) {
    reject("The samples are disparities, so the rig's measure must be %s.",
           "DEPTHMEND_MEASURE_DISPARITY");
  }
}

}  // namespace depthmend
