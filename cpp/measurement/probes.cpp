#include "measurement/probes.h"

#include <algorithm>
#include <cmath>

namespace depthmend::measurement {
namespace {

// Visits one pixel in `step`. The choice is mirror-symmetric, and shifts from row to row, so that
// it cannot fall between a sensor's columns.
template <typename Visit>
void visit_subset(int width, int height, int step, Visit visit) {
  for (int y = 0; y < height; ++y) {
    const auto folded = static_cast<uint32_t>(std::min(y, height - 1 - y));
    for (int x = static_cast<int>((folded * 2654435761U) >> 8U) % step; 2 * x < width; x += step) {
      visit(x, y);
      if (2 * x + 1 < width) visit(width - 1 - x, y);
    }
  }
}

void choose_probes(const Job& job, int step, std::vector<Probe>& probes) {
  probes.clear();
  visit_subset(job.frame.depth_width, job.frame.depth_height, step,
               [&, read = SampleReader(job)](int x, int y) {
                 const double value = read.inside(x, y);
                 if (!std::isnan(value)) probes.push_back({x, y, value, {}, {}});
               });
  if (probes.empty()) choose_probes(job, 1, probes);
}

// The second difference in x of the second difference in y, which is 0 on planes and upright edges.
template <typename Read>
double mixed_difference(Read read) {
  const auto across = [&](int dy) { return read(-1, dy) - 2 * read(0, dy) + read(1, dy); };
  return std::abs(across(-1) - 2 * across(0) + across(1)) / 6;
}

// Calls `visit(x, y)` on whole square rings around a sample, until it has returned true 8 times.
template <typename Visit>
void visit_rings(int centre_x, int centre_y, Size size, Visit visit) {
  constexpr int kWanted = 8;
  constexpr int kFarthest = 16;
  int found = 0;
  for (int ring = 1; ring <= kFarthest && found < kWanted; ++ring) {
    for (int y = std::max(0, centre_y - ring); y <= std::min(size.height - 1, centre_y + ring);
         ++y) {
      const int step = y == centre_y - ring || y == centre_y + ring ? 1 : 2 * ring;
      for (int x = centre_x - ring; x <= centre_x + ring; x += step) {
        if (x >= 0 && x < size.width && visit(x, y)) ++found;
      }
    }
  }
}

// The distance from a least-squares plane through the nearest samples.
double plane_residual(const Job& job, const Probe& probe) {
  constexpr double kRidge = 1e-3;  // for neighbours that lie on one line
  double n = 0, x = 0, y = 0, v = 0, xx = kRidge, xy = 0, yy = kRidge, xv = 0, yv = 0;
  visit_rings(probe.x, probe.y, job.sensor_size(), [&](int i, int j) {
    if (job.confidence(i, j) == 0) return false;
    const double dx = i - probe.x;
    const double dy = j - probe.y;
    const double dv = job.sample(i, j) - probe.value;
    n += 1, x += dx, y += dy, v += dv;
    xx += dx * dx, xy += dx * dy, yy += dy * dy, xv += dx * dv, yv += dy * dv;
    return true;
  });
  if (n < 4) return NAN;
  xx -= x * x / n, xy -= x * y / n, yy -= y * y / n, xv -= x * v / n, yv -= y * v / n;
  const double determinant = xx * yy - xy * xy;
  const double along_x = (yy * x - xy * y) / n / determinant;
  const double along_y = (xx * y - xy * x) / n / determinant;
  const double leverage = (1 + along_x * x + along_y * y) / n;
  return std::abs(v / n - along_x * xv - along_y * yv) / std::sqrt(1 + leverage);
}

// Real sensors smooth their own noise over a few samples. On a coarse grid, that far away is shape.
int wide_lag(const depthmend_frame& frame) {
  const double ratio = 1.0 * frame.guide_width / frame.depth_width;
  const int room = std::min(frame.depth_width, frame.depth_height) / 12;
  return std::max(1, std::min(room, ratio < 3 ? 4 : ratio < 12 ? 2 : 1));
}

template <typename Body>
void for_probes(const Job& job, std::vector<Probe>& probes, Body body) {
  job.workers.for_rows(static_cast<int>(probes.size()), [&](int i) { body(probes[i]); });
}

bool is_rare(const std::vector<Probe>& probes, int ring, size_t one_in) {
  const size_t known = std::count_if(probes.begin(), probes.end(), [&](const Probe& probe) {
    return !std::isnan(probe.residuals[ring]);
  });
  return one_in * known < probes.size();
}

}  // namespace

void probe_samples(const Job& job, double valid, std::vector<Probe>& probes) {
  choose_probes(job, 1 + static_cast<int>(valid) / kProbes, probes);
  const int lag = wide_lag(job.frame);
  for_probes(job, probes, [&, read = SampleReader(job)](Probe& probe) {
    const auto near = [&](int dx, int dy) { return read(probe.x + dx, probe.y + dy); };
    const auto residual = [&](int by) {
      if (!read.has(probe.x - by, probe.y - by) || !read.has(probe.x + by, probe.y + by))
        return double{NAN};
      return mixed_difference(
          [&](int dx, int dy) { return read.inside(probe.x + by * dx, probe.y + by * dy); });
    };
    probe.residuals = {residual(1), residual(lag), residual(2 * lag)};
    probe.steps = {std::abs(near(1, 0) - probe.value), std::abs(near(0, 1) - probe.value)};
  });
  if (is_rare(probes, 0, 10)) {
    for_probes(job, probes, [&](Probe& p) { p.residuals = {plane_residual(job, p), NAN, NAN}; });
  }
  for (const int ring : {1, 2}) {
    if (!is_rare(probes, ring, 20)) continue;
    for (Probe& probe : probes) probe.residuals[ring] = probe.residuals[ring - 1];
  }
}

int colour_distance(const depthmend_frame& frame, int x0, int y0, int x1, int y1) {
  const auto centre = [](int64_t sample, int samples, int pixels) {
    return samples == pixels ? sample : (2 * sample + 1) * pixels / (2 * int64_t{samples});
  };
  const auto pixel = [&](int x, int y) {
    return frame.guide + centre(y, frame.depth_height, frame.guide_height) * frame.guide_stride +
           centre(x, frame.depth_width, frame.guide_width) * frame.guide_channels;
  };
  const uint8_t* one = pixel(x0, y0);
  const uint8_t* other = pixel(x1, y1);
  int distance = 0;
  for (int c = 0; c < frame.guide_channels; ++c) distance += std::abs(one[c] - other[c]);
  return distance;
}

// Each half of a row can have one more than its share.
size_t most_guide_probes(const depthmend_frame& frame) {
  return kProbes / 4 + 2 * static_cast<size_t>(frame.guide_height) + frame.guide_width;
}

void probe_guide(const depthmend_frame& frame, std::vector<Probe>& probes) {
  const int width = frame.guide_width - 2;
  const int height = frame.guide_height - 2;
  probes.clear();
  if (width < 1 || height < 1) return;
  visit_subset(width, height, 1 + width * height / (kProbes / 4), [&](int x, int y) {
    const auto green = [&](int dx, int dy) {
      const uint8_t* row = frame.guide + ptrdiff_t{y + 1 + dy} * frame.guide_stride;
      const int place = (x + 1 + dx) * frame.guide_channels + frame.guide_channels / 2;
      return 1.0 * row[place];
    };
    probes.push_back({x + 1, y + 1, green(0, 0), {mixed_difference(green), NAN, NAN}, {}});
  });
}

}  // namespace depthmend::measurement
