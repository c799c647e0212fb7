#include "learned/finish/finish.h"

#include "common/window.h"
#include "learned/finish/output_kernels.h"

namespace depthmend::learned {

void Finish::run(Job& job, const Facts& facts, const FinishModel& model, const Grid& grid,
                 const Estimate& estimate) {
  const StageTimer timer(job, Stage::kFinish);
  rows_.reuse({kTile, kRows * job.workers.threads()});
  learn(job, facts, model, grid, estimate);
  region_.cover(job, lessons_[kShare], job.guide_size(), 0);
  enlarge(job, facts.stats.scale(), estimate.depth);
}

void Finish::learn(const Job& job, const Facts& facts, const FinishModel& model, const Grid& grid,
                   const Estimate& estimate) {
  const FinishKernels& kernels = DEPTHMEND_KERNELS(job, finish_kernels);
  const PixelKernels& pixel = DEPTHMEND_KERNELS(job, pixel_kernels);
  const auto convolve = DEPTHMEND_KERNELS(job, network_kernels).convolve;
  const Conditions conditions = facts.conditions(facts.guide, grid.size);
  const Convolution entry =
      entry_.bind(model.entry, conditions, rows_.stride(), Activation::kRectified);
  const Convolution head = head_.bind(model.head, conditions, rows_.stride(), Activation::kNone);
  const float scale = facts.colour_scale(facts.guide);
  const float bend = facts.plain_bend(grid.size);
  for (Plane& plane : lessons_) plane.reuse(grid.size);
  Region(grid.size).for_all_tiles(job, [&](const Tile& tile) {
    const Channels rows = rows_of(tile.thread);
    const auto window = [&](const Plane& plane) { return window_at(plane, tile.y, tile.x); };
    const CoarseTile in{window(estimate.depth),
                        {window(grid.colour[0]), window(grid.colour[1]), window(grid.colour[2])},
                        scale,
                        bend,
                        rows[kHigh],
                        rows[kLow],
                        rows[kActivity],
                        estimate.log_bound.row(tile.y) + tile.x};
    const Channels findings = rows.from_channel(kFindingRows);
    const Channels hidden = rows.from_channel(kHiddenRows);
    const Channels outputs = rows.from_channel(kOutputRows);
    float* lessons[kLessons];
    for (int i = 0; i < kLessons; ++i) lessons[i] = lessons_[i].row(tile.y) + tile.x;
    pixel.extremes(in.depth, tile.count, rows[kHigh], rows[kLow]);
    pixel.activity(in.depth, in.high, in.low, bend, tile.count, rows[kActivity]);
    kernels.observe(in, tile.count, findings);
    convolve(entry, &findings, hidden, tile.count);
    convolve(head, &hidden, outputs, tile.count);
    kernels.conclude(in, findings, outputs, tile.count, lessons);
  });
}

void Finish::enlarge(const Job& job, const measurement::Scale& scale, const Plane& depth) {
  const auto apply = DEPTHMEND_KERNELS(job, finish_kernels).apply;
  const auto read_guide = DEPTHMEND_KERNELS(job, guide_kernels).read;
  const auto restore_depth = DEPTHMEND_KERNELS(job, output_kernels).restore_depth;
  const Size size = job.guide_size();
  up_.set_linear(depth.size(), size);
  up_.prepare(job);
  lines_.reuse({size.width, job.workers.threads()});
  const Plane* lessons[kLessons];
  for (int i = 0; i < kLessons; ++i) lessons[i] = &lessons_[i];
  job.workers.for_bands(size.height, [&](const Band& band) {
    const Channels rows = rows_of(band.thread);
    const Channels enlarged = rows.from_channel(kHiddenRows);
    float* const colour[] = {rows[kColour], rows[kColour + 1], rows[kColour + 2]};
    float* line = lines_.row(band.thread);
    for (int y = band.begin; y < band.end; ++y) {
      up_.row(depth, y, line, band.thread);
      region_.for_tiles(y, band.thread, Region::kOutputs, [&](const Tile& tile, bool needed) {
        if (!needed) return;
        up_.parts(lessons, kLessons, tile, enlarged);
        read_guide(guide_at(job, tile.x, y), tile.count, colour);
        apply(enlarged, rows.from_channel(kColour), tile.count, line + tile.x);
      });
      restore_depth(scale, line, size.width, job.result + ptrdiff_t{y} * size.width);
    }
  });
}

}  // namespace depthmend::learned
