#include "registration/registrar.h"

#include <algorithm>
#include <cstring>

namespace depthmend::registration {
namespace {

float as_float(uint64_t bits) {
  const auto word = static_cast<uint32_t>(bits);
  float value = 0;
  std::memcpy(&value, &word, sizeof value);
  return value;
}

float depth_at(const View& view, int x, int y) {
  return as_float(view.pixels[ptrdiff_t{y} * view.width + x] >> 32);
}

// Twice the usual distance between points, over the rows that have any.
int reach_of_points(const View& view) {
  ptrdiff_t count = 0;
  int top = view.height;
  int bottom = 0;
  for (int y = 0; y < view.height; ++y) {
    const uint64_t* row = view.pixels + ptrdiff_t{y} * view.width;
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
  const float limit = (1 - 2 * kStep) * depth_at(view, x, y);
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

}  // namespace

void Registrar::run(Job& job, const depthmend_rig& rig, float* confidence) {
  const View view = view_of(rig);
  const ptrdiff_t width = view.width;
  job.workers.for_rows(view.height,
                       [&](int y) { std::fill_n(view.pixels + y * width, width, kNothing); });
  if (rig.measure == DEPTHMEND_MEASURE_POINTS) {
    draw_scan(job, view);
  } else {
    draw_samples(job, rig, view);
  }
  if (confidence == nullptr) return;
  job.workers.for_rows(view.height, [&](int y) {
    for (ptrdiff_t i = y * width; i < (y + 1) * width; ++i) {
      confidence[i] = std::isnan(job.result[i]) ? 0 : as_float(view.pixels[i]);
    }
  });
}

View Registrar::view_of(const depthmend_rig& rig) {
  const depthmend_camera& camera = rig.target;
  if (!(target_ && *target_ == camera)) {
    reach_ = static_cast<float>(Lens(camera).reach());
    target_ = camera;
  }
  pixels_.resize(static_cast<size_t>(camera.width) * camera.height);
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
  view.pixels = pixels_.data();
  return view;
}

void Registrar::trace_rays(const Job& job, const depthmend_camera& camera) {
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

void Registrar::draw_samples(const Job& job, const depthmend_rig& rig, const View& view) {
  const ProjectionKernels& kernels = DEPTHMEND_KERNELS(job, projection_kernels);
  const Size size = job.sensor_size();
  trace_rays(job, rig.source);
  depth_.reuse(size);
  const auto source = [&](int y) {
    return SourceRow{{depth_.row(std::max(0, y - 1)), depth_.row(y),
                      depth_.row(std::min(y + 1, size.height - 1))},
                     {ray_x_.row(y), ray_x_.row(y + 1)},
                     {ray_y_.row(y), ray_y_.row(y + 1)},
                     job.samples(y)};
  };
  job.workers.for_rows(size.height, [&](int y) {
    float* row = depth_.row(y);
    kernels.convert(source(y), rig.measure, static_cast<float>(rig.disparity_product), row);
    row[-1] = row[0], row[size.width] = row[size.width - 1];
  });
  job.workers.for_rows(size.height, [&](int y) { kernels.draw_footprints(view, source(y)); });
  job.workers.for_rows(view.height, [&](int y) {
    kernels.read_row(view, y, job.result + ptrdiff_t{y} * view.width);
  });
}

void Registrar::draw_scan(const Job& job, const View& view) {
  constexpr int kPointsInPart = 4096;
  const auto draw = DEPTHMEND_KERNELS(job, projection_kernels).draw_points;
  const int count = job.frame.depth_height;
  job.workers.for_parts((count + kPointsInPart - 1) / kPointsInPart, [&](int part, int /*thread*/) {
    const int first = part * kPointsInPart;
    draw(view, job.samples(first).values, job.frame.depth_stride,
         std::min(kPointsInPart, count - first));
  });
  const int reach = reach_of_points(view);
  job.workers.for_rows(view.height, [&](int y) {
    float* out = job.result + ptrdiff_t{y} * view.width;
    for (int x = 0; x < view.width; ++x) {
      const float z = depth_at(view, x, y);
      out[x] = z <= FLT_MAX && !is_surrounded(view, x, y, reach) ? z : NAN;
    }
  });
}

}  // namespace depthmend::registration
