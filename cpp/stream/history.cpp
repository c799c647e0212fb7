#include "stream/history.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "common/window.h"
#include "stream/outline_kernels.h"

namespace depthmend::stream {
namespace {

static_assert(Workers::kBandRows == kBlock, "A band is a row of blocks.");

Travel travel_of(const depthmend_motion& motion, Size grid, const measurement::Statistics& stats) {
  const depthmend_camera& camera = motion.camera;
  const double across = 1.0 * grid.width / camera.width, down = 1.0 * grid.height / camera.height;
  Travel travel{static_cast<float>(across * camera.fx),
                static_cast<float>(down * camera.fy),
                static_cast<float>(across * (camera.cx + 0.5) - 0.5),
                static_cast<float>(down * (camera.cy + 0.5) - 0.5),
                {},
                {},
                stats.scale()};
  std::copy_n(motion.back.rotation, 9, travel.rotation);
  std::copy_n(motion.back.translation, 3, travel.translation);
  return travel;
}

}  // namespace

void History::expect(const Job& job) {
  const bool disparity = job.options.quantity == DEPTHMEND_QUANTITY_DISPARITY;
  fits_ = past_.stats && past_.stats->disparity == disparity && past_.samples == job.sensor_size();
  steadiness = fits_ ? past_.steadiness : measurement::Steadiness{};
}

void History::fuse(Job& job, measurement::Statistics& stats, const Newest& newest) {
  const StageTimer timer(job, Stage::kHistory);
  newest_ = newest;
  size_ = newest.depth->size();
  reuse_planes(job);
  flow_.add(job, *newest.luma);
  continues_ = fits_ && past_.traces[0].size() == size_ && past_.stats &&
               past_.stats->inverse == stats.inverse && carry(job, stats, *past_.stats);
  if (continues_) {
    regions_.judge(past_.habits, next_.habits);
  } else {
    regions_.start(next_.habits);
    carry_nothing(job);
  }
  widen_range(stats, !continues_);
  job.workers.for_bands(size_.height, [&](const Band& band) { fuse_band(job, band); });
  Plane& kept = next_.kept;
  std::copy_n(kept.row(size_.height - 1), kept.width(), kept.row(size_.height));
  next_.has_outlines = false;
  next_.stats = stats;
  next_.samples = job.sensor_size();
}

const Plane& History::hold_outlines(Job& job, const Plane& depth) {
  const StageTimer timer(job, Stage::kHistory);
  const auto hold = DEPTHMEND_KERNELS(job, outline_kernels).hold;
  const Size size = depth.size();
  const bool seasoned = next_.habits.frames == Habits::kSeasoned;
  const bool holds = continues_ && past_.has_outlines && past_.shown.size() == size;
  next_.has_outlines = true;
  next_.shown.reuse(size);
  next_.anchor.reuse(size);
  blocks_to_guide_.set_linear(size_.divided_by(kBlock), size);
  blocks_to_guide_.prepare(job);
  rows_.reuse({size.width, job.workers.threads()});
  job.workers.for_bands(size.height, [&](const Band& band) {
    float* calm = rows_.row(band.thread);
    for (int y = band.begin; y < band.end; ++y) {
      if (holds) {
        blocks_to_guide_.row(regions_.verdicts[kCalm], y, calm, band.thread);
        hold({window_at(depth, y), window_at(past_.shown, y), past_.anchor.row(y), calm, seasoned,
              units_, size.width},
             next_.shown.row(y), next_.anchor.row(y));
      } else {
        std::copy_n(depth.row(y), size.width, next_.shown.row(y));
        std::copy_n(depth.row(y), size.width, next_.anchor.row(y));
      }
      repeat_sides(next_.shown, y);
    }
  });
  return next_.shown;
}

void History::commit() {
  next_.steadiness = steadiness;
  std::swap(past_, next_);
  flow_.commit();
}

void History::reuse_planes(const Job& job) {
  next_.kept.reuse({kKept * round_up_to_block(size_.width + 1), size_.height + 1});
  for (Plane& plane : next_.traces) plane.reuse(size_);
  carried_.reuse({size_.width, kCarried * size_.height});
  rows_.reuse({size_.width, kRows * job.workers.threads()});
  regions_.reuse(size_.divided_by(kBlock));
  from_blocks_.set_linear(size_.divided_by(kBlock), size_);
  from_blocks_.prepare(job);
}

void History::widen_range(measurement::Statistics& stats, bool afresh) {
  const auto add = [&](const auto& before, auto& recent, float value) {
    recent.fill(value);
    if (!afresh) std::copy(before.begin(), before.end() - 1, recent.begin() + 1);
  };
  add(past_.lowest, next_.lowest, stats.lowest);
  add(past_.highest, next_.highest, stats.highest);
  stats.lowest = *std::min_element(next_.lowest.begin(), next_.lowest.end());
  stats.highest = *std::max_element(next_.highest.begin(), next_.highest.end());
}

Present History::present(int y) {
  Present now{newest_.depth->row(y),
              newest_.log_bound->row(y),
              newest_.confidence->row(y),
              newest_.luma->row(y),
              {},
              size_.width};
  for (int k = 0; k < kTraces; ++k) now.traces[k] = next_.traces[k].row(y);
  return now;
}

bool History::carry(const Job& job, const measurement::Statistics& stats,
                    const measurement::Statistics& then) {
  const double guide_noise = stats.guide_noise * size_.width / job.frame.guide_width;
  units_ = {static_cast<float>(then.unit / stats.unit),
            static_cast<float>((then.centre - stats.centre) / stats.signed_unit())};
  const Past past{past_.kept.row(0),
                  past_.kept.stride(),
                  size_,
                  units_,
                  static_cast<float>((stats.guide_mean + 1) / (then.guide_mean + 1)),
                  static_cast<float>(1 / (6 + 2 * guide_noise))};
  Travel travel{};
  if (job.motion != nullptr) {
    travel = travel_of(*job.motion, size_, stats);
  } else {
    flow_.estimate(job);
  }
  from_flow_.set_linear(flow_.across().size(), size_);
  from_flow_.prepare(job);
  for (int y = 0; y < size_.height; ++y) repeat_sides(*newest_.depth, y);
  job.workers.for_bands(size_.height, [&](const Band& band) {
    carry_band(job, past, job.motion != nullptr ? &travel : nullptr, band);
  });
  return !regions_.show_a_cut();
}

void History::carry_band(const Job& job, const Past& past, const Travel* travel, const Band& band) {
  const HistoryKernels& kernels = DEPTHMEND_KERNELS(job, history_kernels);
  const Channels rows = rows_of(band.thread);
  const Shifts shifts{rows[kAcross], rows[kDown], rows[kLift], rows[kWasCalm]};
  const Channels columns = rows.from_channel(kTallyRows);
  const Plane* flow[] = {&flow_.across(), &flow_.down()};
  std::fill(columns[0], columns[kTallies], 0.0F);
  for (int y = band.begin; y < band.end; ++y) {
    const Present now = present(y);
    from_blocks_.row(past_.habits.calm, y, rows[kWasCalm], band.thread);
    if (travel != nullptr) {
      kernels.follow_camera(*travel, now, y, shifts);
    } else {
      from_flow_.parts(flow, 2, {0, y, size_.width, band.thread}, rows);
      kernels.settle(static_cast<float>(size_.width) / static_cast<float>(flow[0]->width()),
                     static_cast<float>(size_.height) / static_cast<float>(flow[0]->height()),
                     size_.width, shifts);
    }
    kernels.carry(past, now, y, shifts, carried(y), columns);
    const Earlier earlier{window_at(past_.traces[kAlone], y), past_.traces[kStep].row(y),
                          past_.traces[kAnchor].row(y), past_.traces[kWasMeasured].row(y),
                          past_.traces[kTrend].row(y)};
    kernels.compare(past, earlier, now, window_at(*newest_.depth, y), carried(y), columns);
  }
  for (int tally = 0; tally < kTallies; ++tally) {
    for (int x = 0; x < size_.width; x += kBlock) {
      const float* first = columns[tally] + x;
      regions_.tallies[tally].row(band.begin / kBlock)[x / kBlock] =
          std::accumulate(first, first + std::min(kBlock, size_.width - x), 0.0F);
    }
  }
}

void History::carry_nothing(const Job& job) {
  job.workers.for_rows(size_.height, [&](int y) {
    const Present now = present(y);
    std::fill(carried(y)[0], carried(y)[kCarried], 0.0F);
    std::copy_n(now.depth, size_.width, carried(y)[kDepth]);
    std::copy_n(now.depth, size_.width, now.traces[kAnchor]);
    std::fill_n(carried(y)[kBound], size_.width, 1.0F);
    for (const Trace trace : {kStep, kTrend}) std::fill_n(now.traces[trace], size_.width, 0.0F);
  });
}

void History::fuse_band(const Job& job, const Band& band) {
  const auto fuse_row = DEPTHMEND_KERNELS(job, history_kernels).fuse;
  const Channels rows = rows_of(band.thread);
  const Plane* verdicts[kVerdicts];
  for (int k = 0; k < kVerdicts; ++k) verdicts[k] = &regions_.verdicts[k];
  for (int y = band.begin; y < band.end; ++y) {
    from_blocks_.parts(verdicts, kVerdicts, {0, y, size_.width, band.thread}, rows);
    float* kept = next_.kept.row(y);
    fuse_row(carried(y), rows, present(y), next_.habits.frames == Habits::kSeasoned, kept);
    std::copy_n(kept + kKept * (size_.width - 1), kKept, kept + kKept * size_.width);
    repeat_sides(*newest_.depth, y);
    repeat_sides(next_.traces[kAlone], y);
  }
}

}  // namespace depthmend::stream
