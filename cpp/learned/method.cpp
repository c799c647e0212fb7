#include "learned/method.h"

#include <utility>

#include "learned/borders.h"
#include "learned/conditions.h"
#include "learned/finish.h"
#include "learned/guards.h"
#include "learned/pass.h"
#include "learned/sides.h"
#include "learned/surfaces/surfaces.h"
#include "stream/history.h"

namespace depthmend::learned {
namespace {

double pixels_of(Size size) { return 1.0 * size.width * size.height; }

class LearnedMethod final : public Method {
 public:
  explicit LearnedMethod(std::shared_ptr<const Model> model) : model_(std::move(model)) {}

  void restore(Job& job) override {
    if (job.history != nullptr) job.history->expect(job);
    Statistics stats =
        survey_.measure(job, job.history != nullptr ? &job.history->steadiness : nullptr);
    grids_.build(job, model_->finish.has_value());
    pass_.begin(job, stats);
    run_passes(job, stats);
    const Grid& last = grids_[grids_.count() - 1];
    if (last.size != job.guide_size())
      finish_.run(job, stats, *model_->finish, last, pass_.estimate);
    write_results(job, stats);
    // Models of version 1 keep their results.
    if (model_->surfaces) sides_.take(job, stats, *workspace_.planes()[2]);
    for (const Stage stage : {Stage::kPrepare, Stage::kAnalyse, Stage::kPredict, Stage::kSurfaces,
                              Stage::kHistory, Stage::kFinish}) {
      job.summary.assembly_seconds += job.seconds(stage);
    }
    job.summary.solver_seconds = job.seconds(Stage::kSolve);
    job.summary.noise = stats.reported_noise;
    job.summary.noise_model = stats.inverse ? DEPTHMEND_NOISE_QUADRATIC : DEPTHMEND_NOISE_CONSTANT;
  }

 private:
  void run_passes(Job& job, Statistics& stats) {
    double total = model_->polish ? pixels_of(grids_[0].size) : 0;
    for (int index = 0; index < grids_.count(); ++index) total += pixels_of(grids_[index].size);
    double done = 0;
    const auto run = [&](const PassModel& model, Grid& grid) {
      const double pixels = pixels_of(grid.size);
      pass_.run(job, stats, model, grid,
                [&](double share) { job.report((done + share * pixels) / total); });
      done += pixels;
    };
    run(model_->sensor, grids_[0]);
    if (model_->polish) run(*model_->polish, grids_[0]);
    if (model_->surfaces)
      surfaces_.run(job, stats, *model_->surfaces, pass_.samples(), grids_[0], pass_.estimate);
    if (job.history != nullptr) {
      job.history->fuse(job, stats, grids_[0].colour[0], pass_.samples().confidence,
                        pass_.estimate);
    }
    for (int index = 1; index < grids_.count(); ++index) run(model_->enlarge, grids_[index]);
  }

  void write_results(Job& job, const Statistics& stats) {
    const StageTimer timer(job, Stage::kOutput);
    const PixelKernels& kernels = DEPTHMEND_KERNELS(job, pixel_kernels);
    const Scale scale = scale_of(stats);
    const Guards guards(pass_.samples(), stats);
    Estimate& estimate = pass_.estimate;
    const Size size = estimate.depth.size();
    const Size half = estimate.log_bandwidth.size();
    // Nothing else takes these two planes until the next frame.
    const auto packed = [&](int index, Size shape) {
      workspace_.planes()[index]->reuse(shape);
      return workspace_.planes()[index]->row(0);
    };
    float* const uncertainty = packed(0, size);
    float* const bandwidth = packed(1, half);
    rows_.reuse({half.width, job.workers.threads()});
    job.workers.for_bands(size.height, [&](const Band& band) {
      for (int y = band.begin; y < band.end; ++y) {
        float* depth = estimate.depth.row(y);
        const ptrdiff_t first = ptrdiff_t{y} * size.width;
        if (size == job.sensor_size()) guards.apply(y, depth);
        if (size == job.guide_size())
          kernels.restore_depth(scale, depth, size.width, job.result + first);
        kernels.restore_width(scale, depth, estimate.log_bound.row(y), size.width,
                              uncertainty + first);
        if (y % 2 != 0) continue;
        float* some = rows_.row(band.thread);
        for (int x = 0; x < half.width; ++x) some[x] = depth[2 * x];
        kernels.restore_width(scale, some, estimate.log_bandwidth.row(y / 2), half.width,
                              bandwidth + ptrdiff_t{y / 2} * half.width);
      }
    });
    job.publish({DEPTHMEND_PLANE_BANDWIDTH, bandwidth, half});
    job.publish({DEPTHMEND_PLANE_UNCERTAINTY, uncertainty, size});
  }

  std::shared_ptr<const Model> model_;
  Survey survey_;
  Grids grids_;
  Workspace workspace_;
  Pass pass_{workspace_};
  Surfaces surfaces_{workspace_};
  Finish finish_;
  Sides sides_;
  Plane rows_;
};

}  // namespace

std::unique_ptr<Method> make_method(std::shared_ptr<const Model> model) {
  return std::make_unique<LearnedMethod>(std::move(model));
}

}  // namespace depthmend::learned
