#include "multiscale/multiscale.h"

#include <algorithm>
#include <cmath>
#include <deque>

#include "multiscale/guide_pyramid.h"
#include "multiscale/level_solver.h"
#include "multiscale/samples.h"
#include "multiscale/shape.h"
#include "multiscale/vote.h"

namespace depthmend::multiscale {
namespace {

// Kept for each level, because they seldom change from frame to frame.
struct LevelAxes {
  Resampler from_previous;
  Resampler from_sensor;
  Resampler blur;
  Footprint footprint;
};

double cost_of(const Level& level) {
  return 1.0 * level.size.width * level.size.height * level.steps;
}

class Multiscale final : public Method {
 public:
  void restore(Job& job) override {
    stats_ = measure(job);
    samples_.load(job, stats_);
    std::vector<Size> fill_sizes;
    for (int grid = 1; grid < samples_.grid_count() - 1; ++grid) {
      fill_sizes.push_back(samples_.grid(grid).size());
    }
    const std::vector<Level> levels = plan_levels(job, stats_, fill_sizes);
    guide_.build(job, samples_.coarsest().size(), levels);
    solve_levels(job, levels, static_cast<int>(fill_sizes.size()));
    job.workers.for_rows(size_.height, [&](int y) {
      samples_.denormalise(work_.depth.row(y), size_.width,
                           job.result + ptrdiff_t{y} * size_.width);
    });
    job.summary.noise = stats_.reported_noise;
    job.summary.noise_model = stats_.inverse ? DEPTHMEND_NOISE_QUADRATIC : DEPTHMEND_NOISE_CONSTANT;
  }

 private:
  void solve_levels(Job& job, const std::vector<Level>& levels, int fill_count) {
    size_t links = 0;
    double total_cost = 0;
    for (const Level& level : levels) {
      links = std::max(links, level.stencil.size());
      total_cost += cost_of(level) * static_cast<double>(level.iterations.size());
    }
    work_.reshape(levels.back().size, static_cast<int>(links));
    if (axes_.size() < levels.size()) axes_.resize(levels.size());
    start_from_coarsest(job);

    double cost = 0;
    for (size_t index = 0; index < levels.size(); ++index) {
      const Level& level = levels[index];
      LevelAxes& axes = axes_[levels.size() - 1 - index];
      const SampleGrid& grid = samples_.grid(std::max(0, fill_count - static_cast<int>(index)));
      start_level(job, level, axes, grid, index + 1 == levels.size());
      if (level.steps == 0) continue;

      const LevelProblem problem{level, stats_, grid, *color_, slopes_.grid(), axes.footprint};
      solver_.begin(job, work_, problem);
      for (const Constants& constants : level.iterations) {
        solver_.iterate(job, work_, problem, constants);
        cost += cost_of(level);
        job.report(cost / total_cost);
      }
      if (level.votes && samples_.grid_count() > 1) {
        vote_in_holes(job, stats_, grid, *color_, work_);
      }
      if (size_ != grid.size()) bounds_.apply(job, work_, size_, axes.from_sensor);
    }
  }

  void start_from_coarsest(const Job& job) {
    const SampleGrid& coarsest = samples_.coarsest();
    size_ = coarsest.size();
    work_.region.cover_all(size_);
    color_ = &guide_.at(job, size_, work_.region);
    job.workers.for_rows(size_.height, [&](int y) {
      std::copy_n(coarsest.values.row(y), size_.width, work_.depth.row(y));
    });
  }

  void start_level(Job& job, const Level& level, LevelAxes& axes, const SampleGrid& grid,
                   bool last) {
    axes.from_previous.x.set_linear(size_.width, level.size.width);
    axes.from_previous.y.set_linear(size_.height, level.size.height);
    if (level.stage == Stage::kRefine) {
      find_critical_edges(job, level, axes, last);
    } else {
      find_holes(job, grid);
    }
    if (level.size != size_) enlarge_depth(job, level, axes);
    if (level.stage != Stage::kRefine) start_from_samples(job, level, grid);
  }

  void enlarge_depth(Job& job, const Level& level, LevelAxes& axes) {
    const ColorPlanes* coarse_color = color_;
    color_ = &guide_.at(job, level.size, work_.region);
    axes.from_previous.apply(job, work_.depth, work_.preconditioner);
    std::swap(work_.depth, work_.preconditioner);
    size_ = level.size;
    const Constants& c = level.constants();
    const auto scale = [&](Constant sigma) {
      return static_cast<float>(std::pow(2 * c[sigma], -2));
    };
    const Enlargement enlargement{axes.from_previous.x.table(),
                                  axes.from_previous.y.table(),
                                  &work_.preconditioner,
                                  coarse_color->data(),
                                  color_->data(),
                                  &work_.critical,
                                  &work_.region,
                                  &work_.depth,
                                  scale(kPickLuma),
                                  scale(kPickChroma),
                                  static_cast<float>(c[kPickFloor]),
                                  scale(kPickBandwidth)};
    const GuideKernels& kernels = guide_kernels_for(job);
    job.workers.for_bands(size_.height, [&](const Band& band) { kernels.pick(enlargement, band); });
  }

  void find_holes(const Job& job, const SampleGrid& grid) {
    work_.region.cover_all(grid.size());
    job.workers.for_rows(grid.size().height, [&](int y) {
      std::transform(grid.weights.row(y), grid.weights.row(y) + grid.size().width,
                     work_.critical.row(y), [](float weight) { return hollowness(weight); });
    });
  }

  // The coarser level's depth stays only in the holes.
  void start_from_samples(Job& job, const Level& level, const SampleGrid& grid) {
    job.workers.for_rows(size_.height, [&, width = size_.width](int y) {
      const float* values = grid.values.row(y);
      const float* hole = work_.critical.row(y);
      float* depth = work_.depth.row(y);
#pragma omp simd
      for (int x = 0; x < width; ++x) depth[x] = hole[x] * depth[x] + (1 - hole[x]) * values[x];
    });
    slopes_.estimate(job, work_, size_, level);
  }

  void find_critical_edges(Job& job, const Level& level, LevelAxes& axes, bool last) {
    if (size_ == samples_.grid(0).size()) {
      slopes_.estimate(job, work_, size_, level);
      if (level.size != size_) bounds_.record(job, work_, size_, level.constants());
    }
    find_edges(job, work_, size_, slopes_.grid(), level, axes.blur);
    if (last) report_bandwidth(job, level);
    // The next level looks for edges everywhere, so it needs the slopes outside the region too.
    work_.region.cover_all(level.size);
    const bool grows = level.size != size_;
    if (grows && !last) slopes_.enlarge(job, work_, level.size, work_.region);
    if (level.min_step > 0) {
      work_.region.cover_marked(job.workers, work_.product, axes.from_previous, level.reach());
    }
    if (grows && last && level.steps > 0) slopes_.enlarge(job, work_, level.size, work_.region);
    mark_critical(job, level, axes.from_previous);
  }

  static float edge_energy_scale(const Level& level) {
    return static_cast<float>(std::pow(level.constants()[kEdgeScale], 2));
  }

  void mark_critical(Job& job, const Level& level, Resampler& enlarge) {
    enlarge.prepare(job);
    job.workers.for_bands(
        level.size.height, [&, scale = edge_energy_scale(level)](const Band& band) {
          for (int y = band.begin; y < band.end; ++y) {
            float* row = work_.critical.row(y);
            enlarge.row(work_.product, y, work_.region.row(y), row, band.thread);
            for (const Span span : work_.region.row(y)) {
              std::transform(row + span.begin, row + span.end, row + span.begin,
                             [=](float energy) { return energy / (energy + scale); });
            }
          }
        });
  }

  // On the grid before the last, where the edges were found.
  void report_bandwidth(Job& job, const Level& level) {
    bandwidth_.resize(static_cast<size_t>(size_.width) * size_.height);
    const Blend scale = bandwidth_scale(level.iterations.back());
    const float half_critical = edge_energy_scale(level);
    const auto unit = static_cast<float>(stats_.unit);
    job.workers.for_rows(size_.height, [&, scale, half_critical, unit, width = size_.width](int y) {
      float* out = bandwidth_.data() + ptrdiff_t{y} * width;
      const float* energy = work_.product.row(y);
      if (stats_.inverse) {
        samples_.denormalise(work_.depth.row(y), width, out);
      } else {
        std::fill_n(out, width, 1.0F);
      }
#pragma omp simd
      for (int x = 0; x < width; ++x) {
        const float critical = energy[x] / (energy[x] + half_critical);
        out[x] *= out[x] * unit * 0.5F / std::sqrt(scale.plain + scale.change * critical);
      }
    });
    job.summary.bandwidth = bandwidth_.data();
    job.summary.bandwidth_width = size_.width;
    job.summary.bandwidth_height = size_.height;
  }

  Statistics stats_{};
  Samples samples_;
  GuidePyramid guide_;
  Workspace work_;
  Size size_{};                         // of the depth in the workspace
  const ColorPlanes* color_ = nullptr;  // the guide at that size
  Slopes slopes_;
  Bounds bounds_;
  LevelSolver solver_;
  std::deque<LevelAxes> axes_;  // finest first
  std::vector<float> bandwidth_;
};

}  // namespace

std::unique_ptr<Method> make_method() { return std::make_unique<Multiscale>(); }

}  // namespace depthmend::multiscale
