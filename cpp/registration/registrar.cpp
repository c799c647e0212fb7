#include "registration/registrar.h"

#include <algorithm>

namespace depthmend::registration {
namespace {

// Below this many pixels for each sample, enlarging would cost more than it gains.
constexpr double kLeastRatio = 1.5;
constexpr double kMostRatio = 32;
// A larger shift is no drift but a wrong calibration, as a share of the guide's width.
constexpr double kMostCorrection = 0.02;

// About as dense as the samples are, so that their noise stays as the networks know it.
depthmend_camera grid_for(const depthmend_camera& sensor, const depthmend_camera& guide) {
  const double ratio = std::sqrt(guide.fx * guide.fy / (sensor.fx * sensor.fy));
  if (ratio < kLeastRatio) return guide;
  const auto reduced = [&](int side) {
    return std::max(1, static_cast<int>(std::lround(side / std::min(ratio, kMostRatio))));
  };
  depthmend_camera grid = guide;
  grid.width = reduced(guide.width), grid.height = reduced(guide.height);
  const double across = 1.0 * grid.width / guide.width, down = 1.0 * grid.height / guide.height;
  grid.fx = across * guide.fx, grid.fy = down * guide.fy;
  grid.cx = across * (guide.cx + 0.5) - 0.5, grid.cy = down * (guide.cy + 0.5) - 0.5;
  return grid;
}

bool is_drift(const depthmend_shift& shift, const Job& job) {
  return shift.clear != 0 &&
         std::hypot(shift.x, shift.y) <= kMostCorrection * job.frame.guide_width;
}

}  // namespace

void Registrar::align(Job& job, depthmend_rig rig, Plane& depth) {
  const PhaseTimer timer(job.summary.registration_seconds);
  has_shadows_ = rig.measure != DEPTHMEND_MEASURE_POINTS;
  if (has_shadows_) rig.target = grid_for(rig.source, rig.target);
  const Size size{rig.target.width, rig.target.height};
  // The outlines read a block past the end.
  const size_t bytes = (static_cast<size_t>(size.width) * size.height + kBlock) * sizeof(float);
  const Drawing drawn{
      static_cast<float*>(drawn_.reused(bytes)),
      job.frame.confidence != nullptr ? static_cast<float*>(weights_.reused(bytes)) : nullptr,
      size};
  projector_.load(job, rig, depth);
  projector_.draw(job, rig, depth, drawn);
  depthmend_shift& shift = job.summary.shift;
  shift = meter_.measure(job, drawn);
  if (job.options.correct_shift != 0 && is_drift(shift, job)) {
    job.summary.correction = shift;
    const double scale = 1.0 * size.width / job.frame.guide_width;
    depthmend_rig moved = rig;
    moved.target.cx += scale * shift.x, moved.target.cy += scale * shift.y;
    projector_.draw(job, moved, depth, drawn);
    shift = meter_.measure(job, drawn);
  }
  aligned_ = drawn;
  if (has_shadows_) {
    shadows_.fill(job, rig, drawn);
    aligned_.depth = projector_.spent_canvas();
    outlines_.snap(job, drawn, aligned_.depth);
  }
  job.frame.depth = aligned_.depth, job.frame.confidence = aligned_.weights;
  job.frame.depth_width = job.frame.depth_stride = size.width;
  job.frame.depth_height = size.height;
  job.options.quantity = DEPTHMEND_QUANTITY_DEPTH;
}

double Registrar::take_back_shadows(const Job& job) {
  return has_shadows_ ? shadows_.take_back(job, aligned_) : 0;
}

}  // namespace depthmend::registration
