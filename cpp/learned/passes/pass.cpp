#include "learned/passes/pass.h"

#include <algorithm>

namespace depthmend::learned {

// Finds a tile's part of all that one run of a pass reads and writes.
class Pass::Tiles {
 public:
  const PixelKernels& kernels;
  Pass& pass;
  Grid& grid;
  Start& start;
  const System& system;
  float colour_scale;

  // `current` is the estimate whose steps weaken the links.
  TileInputs inputs_at(const Tile& tile, const Plane& current) const {
    const Channels rows{pass.rows_.row(tile.thread * kRows), pass.rows_.stride()};
    const Surroundings& around = pass.surroundings_;
    const Plane* parts[] = {&around[0], &around[1], &around[2], &around[3]};
    grid.around.up.parts(parts, Surroundings::kParts, tile, rows);
    const auto window = [&](const Plane& plane) { return window_at(plane, tile.y, tile.x); };
    return {window(pass.estimate_.depth),
            {window(grid.colour[0]), window(grid.colour[1]), window(grid.colour[2])},
            colour_scale,
            rows[Surroundings::kSlopeAcross],
            rows[Surroundings::kSlopeDown],
            rows[Surroundings::kMeanDepth],
            rows[Surroundings::kMeanLuma],
            start.prior_of(tile, rows.from_channel(Surroundings::kParts)),
            window(current)};
  }

  TileSystem system_at(const Tile& tile) const {
    const auto at = [&](Plane* plane) { return plane->row(tile.y) + tile.x; };
    Plane& log_bandwidth = pass.estimate_.log_bandwidth;
    return {at(system.sums),
            at(system.weights),
            {at(system.links[0]), at(system.links[1])},
            {at(system.rises[0]), at(system.rises[1])},
            at(&pass.estimate_.log_bound),
            tile.y % 2 == 0 ? log_bandwidth.row(tile.y / 2) + tile.x / 2 : nullptr};
  }

  // Until a tile is assembled, its part of the system is free to hold them.
  Terms terms_at(const Tile& tile) const {
    const TileSystem part = system_at(tile);
    return {{part.link[0], part.link[1]}, part.sum};
  }
};

// The way down the network.
class Pass::Analysing final : public Features {
 public:
  explicit Analysing(const Tiles& tiles) : tiles_(tiles) {}

  void write_features(const Tile& tile, Channels features) override {
    const TileInputs in = tiles_.inputs_at(tile, tiles_.pass.estimate_.depth);
    tiles_.kernels.terms(in, tile.count, tiles_.terms_at(tile));
    tiles_.kernels.features(in, tiles_.terms_at(tile), tile.count, features);
  }

 private:
  const Tiles& tiles_;
};

// The way up, which ends in the system of one iteration.
class Pass::Assembling final : public Pixels {
 public:
  Assembling(const Tiles& tiles, const Job& job, const PassModel& model, int iteration)
      : tiles_(tiles),
        pass_(tiles.pass),
        model_(model),
        assembly_{tiles.start.is_first(), static_cast<float>(1 / job.options.smoothing)},
        iteration_(iteration),
        iterations_(job.options.iterations) {}

  bool is_last() const { return iteration_ + 1 >= iterations_; }

  void write_features(const Tile& tile, Channels features) override {
    const TileInputs& in = pass_.inputs_[tile.thread].tile =
        tiles_.inputs_at(tile, iteration_ == 0 ? pass_.estimate_.depth : pass_.iterate_);
    const System& system = tiles_.system;
    for (const Plane* plane : {system.sums, system.weights, system.links[0], system.links[1],
                               system.rises[0], system.rises[1]})
      prefetch_below(*plane, tile);
    prefetch_below(pass_.estimate_.depth, tile);
    prefetch_below(tiles_.grid.colour[0], tile);
    if (iteration_ > 0) tiles_.kernels.terms(in, tile.count, tiles_.terms_at(tile));
    tiles_.kernels.features(in, tiles_.terms_at(tile), tile.count, features);
  }

  void take_outputs(const Tile& tile, Channels outputs) override {
    TileSystem system = tiles_.system_at(tile);
    // The bound is replaced in place, so only when nothing will read the old one again.
    if (!is_last()) system.bound = nullptr;
    tiles_.kernels.assemble(pass_.inputs_[tile.thread].tile, tiles_.terms_at(tile), outputs,
                            assembly_, tile.count, system);
    for (int hint = 0; hint < model_.hints; ++hint) {
      std::copy_n(outputs[kOutputs + hint], tile.count,
                  pass_.estimate_.hints_at(tile.y)[hint] + tile.x);
    }
  }

  void pass_over(const Tile& tile) override {
    tiles_.kernels.keep_start(pass_.estimate_.depth.row(tile.y) + tile.x, tile.count,
                              tiles_.system_at(tile));
    tiles_.start.keep_bound(tile);
  }

 private:
  const Tiles& tiles_;
  Pass& pass_;
  const PassModel& model_;
  Assembly assembly_;
  int iteration_;
  int iterations_;
};

void Pass::run(Job& job, const Facts& facts, const PassModel& model, Grid& grid, Start& start,
               Callback<double> report) {
  prepare(job, model, grid, start);
  const Scratch::Scope scope(workspace_.scratch);
  const System system = system_in(workspace_.scratch, grid.size);
  const Tiles tiles{DEPTHMEND_KERNELS(job, pixel_kernels), *this, grid, start, system,
                    facts.colour_scale(grid.size)};
  {
    const StageTimer timer(job, Stage::kAnalyse);
    Analysing analysing(tiles);
    workspace_.network.analyse(job, model, facts.conditions(grid.size, grid.size), grid.size,
                               region_, analysing);
  }
  const int iterations = std::max(1, job.options.iterations);
  for (int done = 0; done < iterations; ++done, ++job.summary.iterations) {
    const auto checkpoint = [&] { report((done + 0.5) / iterations); };
    checkpoint();
    Assembling assembling(tiles, job, model, done);
    {
      const StageTimer timer(job, Stage::kPredict);
      workspace_.network.predict(job, assembling);
    }
    const StageTimer timer(job, Stage::kSolve);
    Plane& solution = assembling.is_last() ? estimate_.depth : iterate_;
    solution.reuse(grid.size);
    solver_.solve(job, system, model.rounds, checkpoint, solution);
    for (int y = 0; y < solution.height(); ++y) repeat_sides(solution, y);
  }
}

void Pass::prepare(Job& job, const PassModel& model, Grid& grid, const Start& start) {
  const StageTimer timer(job, Stage::kPrepare);
  if (start.activity() != nullptr) {
    region_.cover(job, *start.activity(), grid.size, reach_of(model));
  } else {
    region_.cover_all(grid.size);
  }
  estimate_.log_bandwidth.reuse(grid.size.divided_by(2));
  if (model.hints > 0) estimate_.hints.reuse({grid.size.width, kHints * grid.size.height});
  surroundings_.measure(job, grid.around, estimate_.depth, grid.colour[0]);
  rows_.reuse({kTile, kRows * job.workers.threads()});
  for (int thread = 0; thread < job.workers.threads(); ++thread)
    std::fill_n(rows_.row(thread * kRows + Surroundings::kParts + Start::kActivity), kTile, 1.0F);
  inputs_.resize(job.workers.threads());
}

}  // namespace depthmend::learned
