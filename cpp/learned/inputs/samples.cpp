#include "learned/inputs/samples.h"

#include <algorithm>
#include <cmath>

#include "learned/inputs/sample_kernels.h"

namespace depthmend::learned {
namespace {

// The samples may have any size, so each factor is kept well within the range of a float.
Normalisation normalisation_of(const measurement::Statistics& stats) {
  const double scale = 1 / stats.signed_unit();
  if (stats.inverse) {
    return {
        true, static_cast<float>(1 / stats.centre), {1, static_cast<float>(stats.centre * scale)}};
  }
  const double root = std::sqrt(std::abs(scale));
  return {false,
          static_cast<float>(stats.centre),
          {static_cast<float>(root), static_cast<float>(scale / root)}};
}

SampleLine line_of(Samples& samples, int y) {
  return {samples.values.row(y), samples.confidence.row(y)};
}

}  // namespace

void read_samples(const Job& job, const measurement::Statistics& stats, Samples& samples,
                  Plane& depth) {
  const auto normalise = DEPTHMEND_KERNELS(job, sample_kernels).normalise;
  const Normalisation rule = normalisation_of(stats);
  samples.reuse(job.sensor_size());
  depth.reuse(job.sensor_size());
  job.workers.for_rows(depth.height(), [&](int y) {
    normalise(job.samples(y), rule, line_of(samples, y));
    std::copy_n(samples.values.row(y), depth.width(), depth.row(y));
  });
}

bool suits_bins(const Job& job, const measurement::Statistics& stats) {
  // So that no bin mixes a step of a tenth of the depth.
  constexpr double kMostNoise = 0.1 / kSameSide;
  constexpr int kFewestSamples = 64;
  constexpr double kHighestRatio = 1.6;
  const Size size = job.sensor_size();
  return stats.shows_steps(kMostNoise) && std::min(size.width, size.height) >= kFewestSamples &&
         job.frame.guide_width < kHighestRatio * size.width;
}

void read_bins(const Job& job, const measurement::Statistics& stats, Samples& samples,
               Samples& bins, Plane& sides) {
  const SampleKernels& kernels = DEPTHMEND_KERNELS(job, sample_kernels);
  const Normalisation rule = normalisation_of(stats);
  const Size size = job.sensor_size();
  samples.reuse(size);
  bins.reuse(size.divided_by(2));
  sides.reuse(size.divided_by(2));
  job.workers.for_rows(sides.height(), [&](int bin) {
    // An odd last row or column counts twice.
    const int last = std::min(2 * bin + 1, size.height - 1);
    for (int y = 2 * bin; y <= last; ++y) {
      kernels.normalise(job.samples(y), rule, line_of(samples, y));
      for (Plane* plane : {&samples.values, &samples.confidence})
        plane->row(y)[size.width] = plane->row(y)[size.width - 1];
    }
    kernels.bin(line_of(samples, 2 * bin), line_of(samples, last), size.width, line_of(bins, bin),
                sides.row(bin));
  });
}

}  // namespace depthmend::learned
