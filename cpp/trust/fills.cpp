#include "trust/fills.h"

#include <array>
#include <atomic>
#include <cmath>

#include "common/cells.h"
#include "common/flags.h"
#include "trust/flag_kernels.h"
#include "trust/view.h"

namespace depthmend::trust {
namespace {

// A wider gap may be a door or a window. It is a tenth of the frame, or at least this many samples.
constexpr int kLeastGapLimit = 24;
// Only one side vouches for a rim, and a crease may follow it. It is 0.5% of the frame, or this.
constexpr int kLeastRimLimit = 2;
constexpr int kLeastFlank = 3;
// In levels.
constexpr int kBrightnessMargin = 32;
// Columns that one thread takes at a time: a cache line of flags.
constexpr int kStrip = 64;

// How many samples from each end of a gap.
struct Rims {
  int first;
  int last;
};

}  // namespace

// A row or a column of the sensor's grid.
class Fills::Line {
 public:
  Line(const Job& job, const Fills& fills, bool is_row, int index)
      : job_(job),
        is_row_(is_row),
        index_(index),
        centres_(is_row ? fills.columns_ : fills.rows_),
        widest_gap_(std::max(kLeastGapLimit, longer_side(job) / 10)),
        widest_rim_(std::max(kLeastRimLimit, longer_side(job) / 200)) {
    const depthmend_frame& frame = job.frame;
    const ptrdiff_t x = is_row ? 0 : fills.columns_[index], y = is_row ? fills.rows_[index] : 0;
    depth_ = job.result + y * frame.guide_width + x;
    depth_step_ = is_row ? 1 : frame.guide_width;
    guide_ = frame.guide + y * frame.guide_stride + x * frame.guide_channels;
    guide_step_ = is_row ? frame.guide_channels : frame.guide_stride;
  }

  // What is borne out of the gap between two known samples.
  Rims borne_out(int before, int after) const {
    const int gap = after - before - 1;
    const int flank = std::max(kLeastFlank, gap / 2);
    if (gap <= widest_gap_ &&
        is_bridged(limited(before - flank), before, after, limited(after + flank)))
      return {gap, 0};
    const int most = std::min(gap, widest_rim_);
    return {continued(before, 1, most), continued(after, -1, most)};
  }

 private:
  // A straight line in nearness.
  struct Course {
    int origin;
    float start;
    float slope;
    float limit;
  };

  // What is darker or brighter than the flanks may be a thing that the sensor cannot see.
  struct Levels {
    int darkest = 255;
    int brightest = 0;
  };

  // Whether one surface runs through the gap, and on to both sides.
  bool is_bridged(int first, int before, int after, int last) const {
    const Course course = course_through(before, after, tolerance(job_));
    if (!follows(course, first) || !follows(course, last)) return false;
    const Levels levels = with_levels(with_levels({}, first, before), after, last);
    return run(course, levels, before, 1, after - before - 1) == after - before - 1;
  }

  // How many samples go on as the flank does that ends at `rim`.
  int continued(int rim, int way, int most) const {
    const int outer = limited(rim - way * 2 * widest_rim_);
    if (std::abs(rim - outer) < kLeastFlank || departs_at(rim)) return 0;
    const Course course = course_through(rim, outer, tolerance(job_) / 2);
    if (!follows(course, (rim + outer) / 2)) return 0;
    return run(course, with_levels({}, std::min(outer, rim), std::max(outer, rim)), rim, way, most);
  }

  int run(const Course& course, Levels levels, int rim, int way, int most) const {
    for (int count = 0; count < most; ++count) {
      const int i = rim + way * (count + 1), level = brightness_at(i);
      if (!follows(course, i) || level < levels.darkest - kBrightnessMargin ||
          level > levels.brightest + kBrightnessMargin) {
        return count;
      }
    }
    return most;
  }

  Course course_through(int origin, int other, float share) const {
    const float start = nearness_at(origin);
    return {origin, start, (nearness_at(other) - start) / static_cast<float>(other - origin),
            share * std::abs(start)};
  }

  bool follows(const Course& course, int i) const {
    const float expected = course.start + course.slope * static_cast<float>(i - course.origin);
    return std::abs(nearness_at(i) - expected) <= course.limit;
  }

  Levels with_levels(Levels levels, int first, int last) const {
    for (int i = first; i <= last; ++i) {
      const int level = brightness_at(i);
      levels = {std::min(levels.darkest, level), std::max(levels.brightest, level)};
    }
    return levels;
  }

  int limited(int i) const { return std::clamp(i, 0, static_cast<int>(centres_.size()) - 1); }

  float nearness_at(int i) const { return nearness(job_, depth_[centres_[i] * depth_step_]); }

  // Then the flank is the restoration's own, as where it carries a wall over a door's jamb.
  bool departs_at(int i) const {
    const float sample = sample_or_nan(job_.samples(is_row_ ? index_ : i), is_row_ ? i : index_);
    return departs(depth_[centres_[i] * depth_step_], sample, tolerance(job_));
  }

  int brightness_at(int i) const {
    const uint8_t* pixel = guide_ + centres_[i] * guide_step_;
    return job_.frame.guide_channels == 1 ? pixel[0] : (pixel[0] + 2 * pixel[1] + pixel[2]) / 4;
  }

  const Job& job_;
  const bool is_row_;
  const int index_;
  const std::vector<int>& centres_;
  const int widest_gap_;
  const int widest_rim_;
  const float* depth_;
  const uint8_t* guide_;
  ptrdiff_t depth_step_;
  ptrdiff_t guide_step_;
};

// The columns build on the rows, so that scattered samples cover a surface too.
double Fills::judge(const Job& job) {
  size_ = job.sensor_size();
  known_.resize(static_cast<size_t>(size_.width) * size_.height);
  find_cells(size_.width, job.frame.guide_width, columns_);
  find_cells(size_.height, job.frame.guide_height, rows_);
  std::atomic<int> count = job.workers.sum_bands(size_.height, [&](const Band& band) {
    int marked = 0;
    for (int y = band.begin; y < band.end; ++y) marked += judge_row(job, y);
    return marked;
  });
  job.workers.for_parts(size_.divided_by(kStrip).width, [&](int strip, int /*thread*/) {
    count += judge_columns(job, strip * kStrip);
  });
  return 1 - count / static_cast<double>(known_.size());
}

int Fills::judge_row(const Job& job, int y) {
  uint8_t* const row = known_.data() + ptrdiff_t{y} * size_.width;
  const SampleRow samples = job.samples(y);
  int marked = DEPTHMEND_KERNELS(job, flag_kernels).flag_measured(samples, row);
  const auto next = [&](int from, int flag) { return next_flag(row, from, samples.count, flag); };
  const Line line(job, *this, true, y);
  for (int after = next(0, 1); after < samples.count;) {
    const int hole = next(after, 0);
    after = next(hole, 1);
    if (after == samples.count) break;
    const Rims rims = line.borne_out(hole - 1, after);
    std::fill_n(row + hole, rims.first, 1);
    std::fill_n(row + after - rims.last, rims.last, 1);
    marked += std::min(after - hole, rims.first + rims.last);
  }
  return marked;
}

int Fills::judge_columns(const Job& job, int first) {
  const int count = std::min(kStrip, size_.width - first);
  std::array<int, kStrip> before{};  // the row above each column's present gap
  before.fill(-1);
  const auto differences = DEPTHMEND_KERNELS(job, flag_kernels).differences;
  int marked = 0;
  for (int y = 1; y < size_.height; ++y) {
    const uint8_t* row = known(y) + first;
    for (uint64_t bits = differences(row, known(y - 1) + first, count); bits != 0;
         bits &= bits - 1) {
      const int i = __builtin_ctzll(bits);
      if (row[i] == 0) {
        before[i] = y - 1;
      } else if (before[i] >= 0) {
        const Rims rims = Line(job, *this, false, first + i).borne_out(before[i], y);
        const auto mark = [&](ptrdiff_t j) { known_[j * size_.width + first + i] = 1; };
        for (int k = 1; k <= rims.first; ++k) mark(before[i] + k);
        for (int k = 1; k <= rims.last; ++k) mark(y - k);
        marked += std::min(y - before[i] - 1, rims.first + rims.last);
      }
    }
  }
  return marked;
}

}  // namespace depthmend::trust
