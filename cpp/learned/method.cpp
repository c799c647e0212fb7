#include "learned/method.h"

#include <utility>
#include <vector>

#include "learned/borders.h"
#include "learned/obstacles.h"
#include "learned/pass.h"

namespace depthmend::learned {
namespace {

double pixels_of(Size size) { return 1.0 * size.width * size.height; }

Scale scale_of(const Statistics& stats) {
  const auto limited = [](double value) {
    return static_cast<float>(std::clamp<double>(value, -FLT_MAX, FLT_MAX));
  };
  return {stats.inverse, limited(stats.centre), limited(stats.signed_unit()), stats.lowest,
          stats.highest};
}

class LearnedMethod final : public Method {
 public:
  explicit LearnedMethod(std::shared_ptr<const Model> model) : model_(std::move(model)) {}

  void restore(Job& job) override {
    const Statistics stats = measure(job, rows_);
    grids_.build(job);
    pass_.begin(job, stats);
    run_passes(job, stats);
    if (grids_.count() == 1) {
      pass_.keep_exact_samples(job, stats);
      keep_thin_obstacles(job, pass_.samples(), pass_.estimate.depth);
    }
    write_results(job, scale_of(stats));
    job.summary.noise = stats.reported_noise;
    job.summary.noise_model = stats.inverse ? DEPTHMEND_NOISE_QUADRATIC : DEPTHMEND_NOISE_CONSTANT;
  }

 private:
  void run_passes(Job& job, const Statistics& stats) {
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
    for (int index = 1; index < grids_.count(); ++index) run(model_->enlarge, grids_[index]);
  }

  void write_results(Job& job, const Scale& scale) {
    const PixelKernels& kernels = pixel_kernels_for(job);
    const Estimate& estimate = pass_.estimate;
    const Size size = estimate.depth.size();
    const Size half = estimate.log_bandwidth.size();
    uncertainty_.resize(static_cast<size_t>(size.width) * size.height);
    bandwidth_.resize(static_cast<size_t>(half.width) * half.height);
    rows_.reuse({half.width, job.workers.threads()});
    job.workers.for_bands(size.height, [&](const Band& band) {
      for (int y = band.begin; y < band.end; ++y) {
        const float* depth = estimate.depth.row(y);
        const ptrdiff_t first = ptrdiff_t{y} * size.width;
        kernels.restore_row(scale, depth, estimate.log_bound.row(y), size.width, job.result + first,
                            uncertainty_.data() + first);
        if (y % 2 != 0) continue;
        float* some = rows_.row(band.thread);
        for (int x = 0; x < half.width; ++x) some[x] = depth[2 * x];
        kernels.restore_row(scale, some, estimate.log_bandwidth.row(y / 2), half.width, some,
                            bandwidth_.data() + ptrdiff_t{y / 2} * half.width);
      }
    });
    job.publish({DEPTHMEND_PLANE_BANDWIDTH, bandwidth_.data(), half});
    job.publish({DEPTHMEND_PLANE_UNCERTAINTY, uncertainty_.data(), size});
  }

  std::shared_ptr<const Model> model_;
  Grids grids_;
  Pass pass_;
  Plane rows_;
  std::vector<float> uncertainty_;
  std::vector<float> bandwidth_;
};

}  // namespace

std::unique_ptr<Method> make_method(std::shared_ptr<const Model> model) {
  return std::make_unique<LearnedMethod>(std::move(model));
}

}  // namespace depthmend::learned
