#include "multiscale/guide_pyramid.h"

#include <algorithm>

#include "multiscale/kernels.h"

namespace depthmend::multiscale {

const GuideKernels& guide_kernels_for(const Job& job) {
  return *dispatch(job.options.instruction_set, [](auto isa) { return &guide_kernels(isa); });
}

void GuidePyramid::build(Job& job, Size coarsest, const std::vector<Level>& levels) {
  Size finer{job.frame.guide_width, job.frame.guide_height};
  size_t count = 0;
  std::vector<Size> sizes;
  for (auto level = levels.rbegin(); level != levels.rend(); ++level) sizes.push_back(level->size);
  sizes.push_back(coarsest);
  for (const Size size : sizes) {
    if (size == finer) continue;
    if (count == layers_.size()) layers_.emplace_back();
    Layer& layer = layers_[count];
    layer.size = size;
    layer.reduce.x.set_box(finer.width, layer.size.width);
    layer.reduce.y.set_box(finer.height, layer.size.height);
    for (size_t c = 0; c < layer.planes.size(); ++c) {
      layer.planes[c].reshape(layer.size.width, layer.size.height, kMaxReach);
      if (count > 0) layer.reduce.apply(job, layers_[count - 1].planes[c], layer.planes[c]);
    }
    if (count == 0) reduce_bytes(job, layer);
    finer = layer.size;
    ++count;
  }
}

void GuidePyramid::reduce_bytes(const Job& job, Layer& layer) {
  const GuideKernels& kernels = guide_kernels_for(job);
  const ResampleKernels& resample = resample_kernels_for(job);
  const Axis& down = layer.reduce.y;
  const Span whole_row{0, round_up_to_block(job.frame.guide_width)};
  sums_.reshape(job.frame.guide_width, 3 * job.workers.threads());
  job.workers.for_bands(layer.size.height, [&](const Band& band) {
    const std::array<float*, 3> sums{sums_.row(3 * band.thread), sums_.row(3 * band.thread + 1),
                                     sums_.row(3 * band.thread + 2)};
    for (int y = band.begin; y < band.end; ++y) {
      for (int t = 0; t < down.taps(); ++t) {
        kernels.convert(job.frame, down.first()[y] + t, whole_row, down.weight(t)[y], t > 0,
                        sums.data());
      }
      for (size_t c = 0; c < sums.size(); ++c) {
        resample.across(layer.reduce.x, sums[c], layer.planes[c].row(y), 0, layer.size.width);
      }
    }
  });
}

const ColorPlanes& GuidePyramid::reduced(Size size) const {
  const auto has_size = [&](const Layer& layer) { return layer.size == size; };
  return std::find_if(layers_.begin(), layers_.end(), has_size)->planes;
}

const ColorPlanes& GuidePyramid::at(const Job& job, Size size, const Region& region) {
  if (size != Size{job.frame.guide_width, job.frame.guide_height}) return reduced(size);
  const GuideKernels& kernels = guide_kernels_for(job);
  for (Plane& plane : full_) plane.reshape(size.width, size.height, kMaxReach);
  job.workers.for_rows(size.height, [&](int y) {
    const std::array<float*, 3> rows{full_[0].row(y), full_[1].row(y), full_[2].row(y)};
    for (const Span span : region.row(y))
      kernels.convert(job.frame, y, span, 1, false, rows.data());
  });
  return full_;
}

}  // namespace depthmend::multiscale
