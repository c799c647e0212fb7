#include "registration/projector.h"

#include <algorithm>
#include <cstring>

#include "common/depth_step.h"

namespace depthmend::registration {
namespace {

float as_float(uint32_t bits) {
  float value = 0;
  std::memcpy(&value, &bits, sizeof value);
  return value;
}

// Points have no weights.
const uint32_t* points_in_row(const View& view, ptrdiff_t y) {
  return static_cast<const uint32_t*>(view.pixels) + y * view.width;
}

float depth_at(const View& view, int x, int y) { return as_float(points_in_row(view, y)[x]); }

// Twice the usual distance between points, over the rows that have any.
int reach_of_points(const View& view) {
  ptrdiff_t count = 0;
  int top = view.height;
  int bottom = 0;
  for (int y = 0; y < view.height; ++y) {
    const uint32_t* row = points_in_row(view, y);
    const ptrdiff_t points = view.width - std::count(row, row + view.width, kNothing);
    if (points > 0) top = std::min(top, y), bottom = y;
    count += points;
  }
  if (count == 0) return 0;
  const double spacing = std::sqrt((bottom - top + 1.0) * view.width / static_cast<double>(count));
  return static_cast<int>(std::min(2.0 * kWidest, 2 * spacing));
}

// Whether nearer points lie in all four quadrants around it.
bool is_surrounded(const View& view, int x, int y, int reach) {
  const float limit = (1 - 2 * kDepthStep) * depth_at(view, x, y);
  const auto is_hidden_towards = [&](int across, int down) {
    for (int j = 0, row = y; j <= reach && row >= 0 && row < view.height; ++j, row += down) {
      for (int i = 0, at = x; i <= reach && at >= 0 && at < view.width; ++i, at += across) {
        if (depth_at(view, at, row) < limit) return true;
      }
    }
    return false;
  };
  return is_hidden_towards(-1, -1) && is_hidden_towards(1, -1) && is_hidden_towards(-1, 1) &&
         is_hidden_towards(1, 1);
}

void clear_row(const View& view, ptrdiff_t y) {
  if (view.weighted) {
    std::fill_n(static_cast<uint64_t*>(view.pixels) + y * view.width, view.width,
                uint64_t{kNothing} << 32);
  } else {
    std::fill_n(static_cast<uint32_t*>(view.pixels) + y * view.width, view.width, kNothing);
  }
}

void draw_scan(const Job& job, const View& view, const Drawing& drawing) {
  constexpr int kPointsInPart = 4096;
  const auto draw = DEPTHMEND_KERNELS(job, projection_kernels).draw_points;
  const int count = job.frame.depth_height;
  job.workers.for_rows(view.height, [&](int y) { clear_row(view, y); });
  job.workers.for_parts((count + kPointsInPart - 1) / kPointsInPart, [&](int part, int /*thread*/) {
    const int first = part * kPointsInPart;
    draw(view, job.samples(first).values, job.frame.depth_stride,
         std::min(kPointsInPart, count - first));
  });
  const int reach = reach_of_points(view);
  job.workers.for_rows(view.height, [&](int y) {
    float* out = drawing.row(y);
    for (int x = 0; x < view.width; ++x) {
      const float z = depth_at(view, x, y);
      out[x] = z <= FLT_MAX && !is_surrounded(view, x, y, reach) ? z : NAN;
    }
  });
}

void read_weights(const View& view, const Drawing& drawing, ptrdiff_t y) {
  for (ptrdiff_t i = y * view.width; i < (y + 1) * view.width; ++i) {
    const float weight = view.weighted ? as_float(static_cast<const uint64_t*>(view.pixels)[i]) : 1;
    drawing.weights[i] = std::isnan(drawing.depth[i]) ? 0 : weight;
  }
}

}  // namespace

void Projector::load(const Job& job, const depthmend_rig& rig, Plane& depth) {
  if (rig.measure == DEPTHMEND_MEASURE_POINTS) return;
  const auto convert = DEPTHMEND_KERNELS(job, projection_kernels).convert;
  const Size size = job.sensor_size();
  trace_rays(job, rig.source);
  depth.reuse(size);
  job.workers.for_rows(size.height, [&](int y) {
    float* row = depth.row(y);
    convert(source_row(job, depth, y), rig.measure, static_cast<float>(rig.disparity_product), row);
    row[-1] = row[0], row[size.width] = row[size.width - 1];
  });
}

void Projector::draw(const Job& job, const depthmend_rig& rig, const Plane& depth,
                     const Drawing& drawing) {
  const bool points = rig.measure == DEPTHMEND_MEASURE_POINTS;
  const View view = view_of(rig, !points && job.frame.confidence != nullptr);
  if (points) {
    draw_scan(job, view, drawing);
  } else {
    draw_samples(job, view, depth, drawing);
  }
  if (drawing.weights != nullptr)
    job.workers.for_rows(view.height, [&](int y) { read_weights(view, drawing, y); });
}

// Atomic writes would take as long as all the rest. So of two threads, the second draws where the
// drawing is going to be. The nearest sample is the same either way.
void Projector::draw_samples(const Job& job, View view, const Plane& depth,
                             const Drawing& drawing) const {
  const ProjectionKernels& kernels = DEPTHMEND_KERNELS(job, projection_kernels);
  const bool apart = job.workers.threads() == 2 && !view.weighted;
  view.shared = job.workers.threads() > 2;
  View second = view;
  if (apart) second.pixels = drawing.depth;
  job.workers.for_rows(view.height, [&](int y) {
    clear_row(view, y);
    if (apart) clear_row(second, y);
  });
  job.workers.for_bands(depth.height(), [&](const Band& band) {
    for (int y = band.begin; y < band.end; ++y)
      kernels.draw_footprints(band.thread == 0 ? view : second, source_row(job, depth, y));
  });
  if (apart) job.workers.for_rows(view.height, [&](int y) { kernels.merge_row(view, second, y); });
  job.workers.for_rows(view.height, [&](int y) { kernels.read_row(view, y, drawing.row(y)); });
}

View Projector::view_of(const depthmend_rig& rig, bool weighted) {
  const depthmend_camera& camera = rig.target;
  if (!(target_ && *target_ == camera)) {
    reach_ = static_cast<float>(Lens(camera).reach());
    target_ = camera;
  }
  canvas_ = pixels_.reused((weighted ? sizeof(uint64_t) : sizeof(uint32_t)) * camera.width *
                           camera.height);
  View view{};
  std::copy_n(rig.pose.rotation, 9, view.rotation);
  std::copy_n(rig.pose.translation, 3, view.translation);
  std::copy_n(camera.distortion, 8, view.distortion);
  view.fx = static_cast<float>(camera.fx), view.fy = static_cast<float>(camera.fy);
  view.cx = static_cast<float>(camera.cx), view.cy = static_cast<float>(camera.cy);
  view.reach = reach_;
  view.fisheye = camera.fisheye != 0;
  view.distorted = view.fisheye || std::count(view.distortion, view.distortion + 8, 0.0F) < 8;
  view.width = camera.width, view.height = camera.height;
  view.weighted = weighted;
  view.shared = true;
  view.pixels = canvas_;
  return view;
}

void Projector::trace_rays(const Job& job, const depthmend_camera& camera) {
  if (source_ && *source_ == camera) return;
  source_.reset();
  const Lens lens(camera);
  for (Plane* plane : {&ray_x_, &ray_y_}) plane->reuse({camera.width + 1, camera.height + 1});
  job.workers.for_rows(camera.height + 1, [&](int y) {
    for (int x = 0; x <= camera.width; ++x) {
      const Point2 ray = lens.ray(x, y);
      ray_x_.row(y)[x] = static_cast<float>(ray[0]);
      ray_y_.row(y)[x] = static_cast<float>(ray[1]);
    }
  });
  source_ = camera;
}

SourceRow Projector::source_row(const Job& job, const Plane& depth, int y) const {
  return {
      {depth.row(std::max(0, y - 1)), depth.row(y), depth.row(std::min(y + 1, depth.height() - 1))},
      {ray_x_.row(y), ray_x_.row(y + 1)},
      {ray_y_.row(y), ray_y_.row(y + 1)},
      job.samples(y)};
}

}  // namespace depthmend::registration
