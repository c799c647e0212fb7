#include "stream/history.h"

#include <algorithm>
#include <numeric>

#include "learned/borders.h"
#include "learned/conditions.h"

namespace depthmend::stream {
namespace {

static_assert(Workers::kBandRows == kBlock, "A band is a row of blocks.");

// Where fewer of the samples agree with the history, there has been a cut.
constexpr float kLeastAgreeing = 0.3F;

// A change of a still block's depth is taken for noise below this share of its bound, or this
// many units.
constexpr float kDriftShare = 0.25F;
constexpr float kDriftNoise = 0.3F;

Travel travel_of(const depthmend_motion& motion, Size grid, const learned::Statistics& stats) {
  const depthmend_camera& camera = motion.camera;
  const double across = 1.0 * grid.width / camera.width, down = 1.0 * grid.height / camera.height;
  Travel travel{static_cast<float>(across * camera.fx),
                static_cast<float>(down * camera.fy),
                static_cast<float>(across * (camera.cx + 0.5) - 0.5),
                static_cast<float>(down * (camera.cy + 0.5) - 0.5),
                {},
                {},
                learned::scale_of(stats)};
  std::copy_n(motion.back.rotation, 9, travel.rotation);
  std::copy_n(motion.back.translation, 3, travel.translation);
  return travel;
}

float sum_around(const Plane& plane, int x, int y) {
  float total = 0;
  for (int j = std::max(0, y - 1); j <= std::min(y + 1, plane.height() - 1); ++j) {
    for (int i = std::max(0, x - 1); i <= std::min(x + 1, plane.width() - 1); ++i) {
      total += plane.row(j)[i];
    }
  }
  return total;
}

double sum_of(const Plane& plane) {
  double total = 0;
  for (int y = 0; y < plane.height(); ++y) {
    total = std::accumulate(plane.row(y), plane.row(y) + plane.width(), total);
  }
  return total;
}

}  // namespace

void History::clear() {
  earlier_.reset();
  steadiness = {};
}

void History::expect(const Job& job) {
  const bool disparity = job.options.quantity == DEPTHMEND_QUANTITY_DISPARITY;
  if (job.sensor_size() != size_ || (earlier_ && earlier_->disparity != disparity)) clear();
  size_ = job.sensor_size();
}

void History::fuse(Job& job, learned::Statistics& stats, const Plane& luma, const Plane& confidence,
                   learned::Estimate& estimate) {
  const StageTimer timer(job, Stage::kHistory);
  estimate_ = &estimate, luma_ = &luma, confidence_ = &confidence;
  const Size blocks = size_.divided_by(kBlock);
  kept_.reuse({kKept * round_up_to_block(size_.width + 1), size_.height + 1});
  carried_.reuse({size_.width, kKept * size_.height});
  rows_.reuse({size_.width, kRows * job.workers.threads()});
  for (Plane& plane : tallies_) plane.reuse(blocks);
  drift_.reuse(blocks), calm_.reuse(blocks);
  from_blocks_.set_linear(blocks, size_);
  from_blocks_.prepare(job);
  flow_.add(job, luma);

  const bool continues = earlier_ && earlier_->inverse == stats.inverse && carry(job, stats);
  if (!continues) carry_nothing(job);
  widen_range(stats, !continues);
  const auto fuse_row = DEPTHMEND_KERNELS(job, history_kernels).fuse;
  job.workers.for_bands(size_.height, [&](const Band& band) {
    const Channels rows = rows_of(band.thread);
    const Plane* coarse[] = {&drift_, &calm_};
    for (int y = band.begin; y < band.end; ++y) {
      from_blocks_.parts(coarse, 2, {0, y, size_.width, band.thread}, rows);
      float* kept = kept_.row(y);
      fuse_row(carried(y), rows[0], rows[1], present(y), kept);
      std::copy_n(kept + kKept * (size_.width - 1), kKept, kept + kKept * size_.width);
      learned::repeat_sides(estimate.depth, y);
    }
  });
  std::copy_n(kept_.row(size_.height - 1), kept_.width(), kept_.row(size_.height));
  earlier_ = stats;
}

void History::widen_range(learned::Statistics& stats, bool afresh) {
  const auto add = [&](auto& recent, float value) {
    std::rotate(recent.begin(), recent.end() - 1, recent.end());
    std::fill_n(recent.begin(), afresh ? recent.size() : 1, value);
  };
  add(lowest_, stats.lowest);
  add(highest_, stats.highest);
  stats.lowest = *std::min_element(lowest_.begin(), lowest_.end());
  stats.highest = *std::max_element(highest_.begin(), highest_.end());
}

Present History::present(int y) {
  return {estimate_->depth.row(y), estimate_->log_bound.row(y), confidence_->row(y), luma_->row(y),
          size_.width};
}

bool History::carry(const Job& job, const learned::Statistics& stats) {
  const learned::Statistics& then = *earlier_;  // NOLINT(bugprone-unchecked-optional-access)
  const double guide_noise = stats.guide_noise * size_.width / job.frame.guide_width;
  const Past past{kept_.row(0),
                  kept_.stride(),
                  size_,
                  static_cast<float>(then.unit / stats.unit),
                  static_cast<float>((then.centre - stats.centre) / stats.signed_unit()),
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
  job.workers.for_bands(size_.height, [&](const Band& band) {
    carry_band(job, past, job.motion != nullptr ? &travel : nullptr, band);
  });
  find_drift();
  return sum_of(tallies_[kAgreeing]) > kLeastAgreeing * sum_of(tallies_[kMeasured]);
}

void History::carry_band(const Job& job, const Past& past, const Travel* travel, const Band& band) {
  const HistoryKernels& kernels = DEPTHMEND_KERNELS(job, history_kernels);
  const Channels rows = rows_of(band.thread);
  const Shifts shifts{rows[kAcross], rows[kDown], rows[kLift]};
  const Channels columns = rows.from_channel(kTallyRows);
  const Plane* flow[] = {&flow_.across(), &flow_.down()};
  std::fill(columns[0], columns[kTallies], 0.0F);
  for (int y = band.begin; y < band.end; ++y) {
    if (travel != nullptr) {
      kernels.follow_camera(*travel, present(y), y, shifts);
    } else {
      from_flow_.parts(flow, 2, {0, y, size_.width, band.thread}, rows);
      kernels.settle(static_cast<float>(size_.width) / static_cast<float>(flow[0]->width()),
                     static_cast<float>(size_.height) / static_cast<float>(flow[0]->height()),
                     size_.width, shifts);
    }
    kernels.carry(past, present(y), y, shifts, carried(y), columns);
  }
  for (int tally = 0; tally < kTallies; ++tally) {
    for (int x = 0; x < size_.width; x += kBlock) {
      const float* first = columns[tally] + x;
      tallies_[tally].row(band.begin / kBlock)[x / kBlock] =
          std::accumulate(first, first + std::min(kBlock, size_.width - x), 0.0F);
    }
  }
}

// The flow does not tell how far a surface has come nearer, so that is measured, block by block.
void History::find_drift() {
  for (int y = 0; y < drift_.height(); ++y) {
    for (int x = 0; x < drift_.width(); ++x) {
      const auto sum = [&](Tally tally) { return sum_around(tallies_[tally], x, y); };
      const float weight = sum(kWeight) + 1e-3F;
      const float change = sum(kChange) / weight;
      const float noise = 1e-3F + std::min(kDriftNoise, kDriftShare * sum(kDoubt) / weight) *
                                      (1 - 0.9F * sum(kMoving) / weight);
      drift_.row(y)[x] = change * change * change / (change * change + noise * noise);
      const float agreeing = (sum(kAgreeing) + 1) / (sum(kMeasured) + 1);
      calm_.row(y)[x] = std::clamp((agreeing - 0.7F) / 0.2F, 0.0F, 1.0F);
    }
  }
}

void History::carry_nothing(const Job& job) {
  job.workers.for_rows(size_.height, [&](int y) {
    for (int k = 0; k < kKept; ++k) {
      std::fill_n(carried(y)[k], size_.width, k == kBound ? 1.0F : 0.0F);
    }
  });
  for (Plane* plane : {&drift_, &calm_})
    std::fill(plane->row(0), plane->row(plane->height()), 0.0F);
}

}  // namespace depthmend::stream
