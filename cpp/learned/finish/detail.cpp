#include "learned/finish/detail.h"

#include <algorithm>

#include "learned/passes/pixel_kernels.h"

namespace depthmend::learned {
namespace {

constexpr float kBend = 8;  // times the plain bend of the bins' grid

}  // namespace

// The padding repeats the last pixel, so that a vector's bins stay close together.
void Detail::Axis::set(int samples, int pixels) {
  if (samples == samples_ && pixels == shares_.width()) return;
  samples_ = 0;
  places_.reuse({pixels, kPlaces});
  shares_.reuse({pixels, 1});
  for (int i = 0; i < round_up_to_block(pixels); ++i) {
    const int64_t centre = (2 * int64_t{std::min(i, pixels - 1)} + 1) * samples;
    const auto sample = static_cast<int>(centre / (2 * int64_t{pixels}));
    const int own = sample / 2;
    const double place = static_cast<double>(centre) / (4.0 * pixels) - 0.5 - own;
    const int side = own > 0 && (own == (samples - 1) / 2 || place < 0) ? -1 : 1;
    places_.row(kOwn)[i] = own;
    places_.row(kOther)[i] = own + side;
    places_.row(kSample)[i] = sample;
    shares_.row(0)[i] = static_cast<float>(place * side);
  }
  samples_ = samples;
}

void Detail::run(Job& job, const Facts& facts, const Samples& samples, const Grid& grid,
                 Estimate& estimate, Callback<int, float*> take) {
  const StageTimer timer(job, Stage::kFinish);
  const PixelKernels& pixel = DEPTHMEND_KERNELS(job, pixel_kernels);
  const DetailKernels& kernels = DEPTHMEND_KERNELS(job, detail_kernels);
  const Size size = facts.guide;
  const float bend = kBend * facts.plain_bend(grid.size);
  const float colour_scale = facts.colour_scale(size);
  across_.set(samples.values.width(), size.width);
  down_.set(samples.values.height(), size.height);
  rows_.reuse({size.width, kRows * job.workers.threads()});
  const auto bins_at = [&](int y) {
    return BinRow{estimate.depth.row(y),
                  {grid.colour[0].row(y), grid.colour[1].row(y), grid.colour[2].row(y)},
                  estimate.hints_at(y)};
  };
  job.workers.for_bands(size.height, [&](const Band& band) {
    const Channels rows{rows_.row(band.thread * kRows), rows_.stride()};
    const Channels gains = rows.from_channel(kGainRows);
    const Neighbours down = down_.table();
    for (int y = band.begin; y < band.end; ++y) {
      if (y == band.begin || down.own[y] != down.own[y - 1]) {
        const Window depth = window_at(estimate.depth, down.own[y]);
        pixel.extremes(depth, grid.size.width, rows[kHigh], rows[kLow]);
        pixel.activity(depth, rows[kHigh], rows[kLow], bend, grid.size.width, rows[kActivity]);
        kernels.find_gains(estimate.hints_at(down.own[y]), grid.size.width, gains);
      }
      kernels.choose(
          {bins_at(down.own[y]), bins_at(down.other[y]), down.share[y], rows[kActivity], gains,
           samples.values.row(down.sample[y]), samples.confidence.row(down.sample[y]),
           guide_at(job, 0, y), colour_scale, size.width},
          across_.table(), rows[kDepth]);
      take(y, rows[kDepth]);
    }
  });
}

}  // namespace depthmend::learned
