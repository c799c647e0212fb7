#include "learned/method.h"

#include <algorithm>
#include <utility>

#include "learned/finish/detail.h"
#include "learned/finish/finish.h"
#include "learned/finish/output_kernels.h"
#include "learned/finish/result_rows.h"
#include "learned/finish/sides.h"
#include "learned/inputs/first_guess.h"
#include "learned/passes/pass.h"
#include "learned/surfaces/surfaces.h"
#include "stream/history.h"

namespace depthmend::learned {
namespace {

double pixels_of(Size size) { return 1.0 * size.width * size.height; }

class LearnedMethod final : public Method {
 public:
  explicit LearnedMethod(std::shared_ptr<const Model> model) : model_(std::move(model)) {}

  void restore(Job& job) override {
    const Scratch::Scope scope(workspace_.scratch);
    if (job.history != nullptr) job.history->expect(job);
    Facts facts{survey_.measure(job, job.history != nullptr ? &job.history->steadiness : nullptr),
                job.sensor_size(), job.guide_size()};
    if (model_->binned && suits_bins(job, facts.stats)) {
      restore_bins(job, facts);
    } else {
      restore_samples(job, facts);
    }
    publish_planes(job, facts);
    // Models of version 1 keep their results.
    if (model_->surfaces) sides_.take(job, facts.stats, workspace_.scratch);
    summarise(job, facts.stats);
  }

 private:
  void restore_bins(Job& job, Facts& facts) {
    facts.base = job.sensor_size().divided_by(2);
    grids_.build_for_bins(job);
    {
      const StageTimer timer(job, Stage::kSamples);
      read_bins(job, facts.stats, samples_, bins_, estimate_.depth);
      guess_.fill(job, facts.stats, workspace_.scratch, bins_, estimate_.depth,
                  estimate_.log_bound);
    }
    InPlace start(job, bins_, estimate_, true);
    pass_.run(job, facts, model_->binned->pass, grids_[0], start,
              [&](double share) { job.report(share); });
    surfaces_.run(job, facts, model_->binned->surfaces, bins_, grids_[0], estimate_);
    fuse(job, facts, bins_);
    const ResultRows result(job, facts.stats, Guards(job, samples_, facts.stats, 0));
    if (job.history == nullptr) {
      detail_.run(job, facts, samples_, grids_[0], estimate_, result);
    } else {
      detail_and_hold(job, facts, result);
    }
  }

  void detail_and_hold(Job& job, const Facts& facts, const ResultRows& result) {
    const Scratch::Scope scope(workspace_.scratch);
    Plane& depth = workspace_.scratch.take(facts.guide);
    detail_.run(job, facts, samples_, grids_[0], estimate_, [&](int y, const float* row) {
      std::copy_n(row, depth.width(), depth.row(y));
      repeat_sides(depth, y);
    });
    const Plane& held = job.history->hold_outlines(job, depth);
    const StageTimer timer(job, Stage::kOutput);
    job.workers.for_rows(depth.height(), [&](int y) {
      std::copy_n(held.row(y), depth.width(), depth.row(y));
      result(y, depth.row(y));
    });
  }

  void restore_samples(Job& job, Facts& facts) {
    grids_.build(job, model_->finish.has_value());
    const Guards guards(job, samples_, facts.stats, start_from_samples(job, facts));
    double total = model_->polish ? pixels_of(facts.base) : 0;
    for (int index = 0; index < grids_.count(); ++index) total += pixels_of(grids_[index].size);
    double done = 0;
    const auto run = [&](const PassModel& model, Grid& grid, Start& start) {
      const double pixels = pixels_of(grid.size);
      pass_.run(job, facts, model, grid, start,
                [&](double share) { job.report((done + share * pixels) / total); });
      done += pixels;
    };
    InPlace from_samples(job, samples_, estimate_, true);
    InPlace from_estimate(job, samples_, estimate_, false);
    run(model_->sensor, grids_[0], from_samples);
    if (model_->polish) run(*model_->polish, grids_[0], from_estimate);
    if (model_->surfaces)
      surfaces_.run(job, facts, *model_->surfaces, samples_, grids_[0], estimate_);
    fuse(job, facts, samples_);
    for (int index = 1; index < grids_.count(); ++index) {
      enlargement_.apply(job, facts, samples_, grids_[index], estimate_);
      run(model_->enlarge, grids_[index], enlargement_);
    }
    const Grid& last = grids_[grids_.count() - 1];
    if (last.size == facts.guide) {
      const StageTimer timer(job, Stage::kOutput);
      const ResultRows result(job, facts.stats, guards);
      job.workers.for_rows(last.size.height, [&](int y) { result(y, estimate_.depth.row(y)); });
    } else {
      finish_.run(job, facts, *model_->finish, last, estimate_);
    }
  }

  // Returns how nearly they lie on one plane.
  double start_from_samples(Job& job, const Facts& facts) {
    const StageTimer timer(job, Stage::kSamples);
    read_samples(job, facts.stats, samples_, estimate_.depth);
    return guess_.fill(job, facts.stats, workspace_.scratch, samples_, estimate_.depth,
                       estimate_.log_bound);
  }

  void fuse(Job& job, Facts& facts, const Samples& samples) {
    if (job.history == nullptr) return;
    job.history->fuse(
        job, facts.stats,
        {&estimate_.depth, &estimate_.log_bound, &grids_[0].colour[0], &samples.confidence});
  }

  // Their rows are packed. They stay in the scratch planes until the next frame takes those.
  void publish_planes(Job& job, const Facts& facts) {
    const StageTimer timer(job, Stage::kOutput);
    const auto restore_width = DEPTHMEND_KERNELS(job, output_kernels).restore_width;
    const measurement::Scale scale = facts.stats.scale();
    const Size size = estimate_.depth.size();
    const Size half = estimate_.log_bandwidth.size();
    float* const uncertainty = workspace_.scratch.take(size).row(0);
    float* const bandwidth = workspace_.scratch.take(half).row(0);
    job.workers.for_rows(size.height, [&](int y) {
      float* depth = estimate_.depth.row(y);
      restore_width(scale, depth, estimate_.log_bound.row(y), size.width,
                    uncertainty + ptrdiff_t{y} * size.width);
      if (y % 2 != 0) return;
      // Nothing reads the estimate after this.
      for (int x = 0; x < half.width; ++x) depth[x] = depth[2 * x];
      restore_width(scale, depth, estimate_.log_bandwidth.row(y / 2), half.width,
                    bandwidth + ptrdiff_t{y / 2} * half.width);
    });
    job.publish({DEPTHMEND_PLANE_BANDWIDTH, bandwidth, half});
    job.publish({DEPTHMEND_PLANE_UNCERTAINTY, uncertainty, size});
  }

  static void summarise(Job& job, const measurement::Statistics& stats) {
    for (const Stage stage : {Stage::kPrepare, Stage::kAnalyse, Stage::kPredict, Stage::kSurfaces,
                              Stage::kHistory, Stage::kFinish}) {
      job.summary.assembly_seconds += job.seconds(stage);
    }
    job.summary.solver_seconds = job.seconds(Stage::kSolve);
    job.summary.noise = stats.reported_noise;
    job.summary.noise_model = stats.inverse ? DEPTHMEND_NOISE_QUADRATIC : DEPTHMEND_NOISE_CONSTANT;
  }

  std::shared_ptr<const Model> model_;
  Workspace workspace_;
  measurement::Survey survey_;
  Grids grids_;
  Samples samples_;
  Samples bins_;
  FirstGuess guess_;
  Estimate estimate_;
  Pass pass_{workspace_, estimate_};
  Surfaces surfaces_{workspace_};
  Enlargement enlargement_;
  Finish finish_;
  Detail detail_;
  Sides sides_;
};

}  // namespace

std::unique_ptr<Method> make_method(std::shared_ptr<const Model> model) {
  return std::make_unique<LearnedMethod>(std::move(model));
}

}  // namespace depthmend::learned
