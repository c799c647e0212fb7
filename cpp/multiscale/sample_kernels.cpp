#include "common/simd.h"
#include "multiscale/kernels.h"

namespace depthmend::multiscale {
namespace {

using namespace simd;

void screen(const Plane& values, const Plane& weights, int y, float margin, float mixed_trust,
            float* kept) {
  for (int x = 0; x < values.width(); x += kLanes) {
    const Floats here = load(values.row(y) + x);
    Floats agreeing{};
    Floats above{};
    Floats below{};
    Floats lean_x{};  // the sum of the offsets that agree
    Floats lean_y{};
    for (int dy = -1; dy <= 1; ++dy) {
      for (int dx = -1; dx <= 1; ++dx) {
        if (dx == 0 && dy == 0) continue;
        const Floats counts = keep(load(weights.row(y + dy) + x + dx) > 0, splat(1));
        const Floats difference = load(values.row(y + dy) + x + dx) - here;
        const Floats agrees = keep(abs(difference) <= margin, counts);
        agreeing += agrees;
        lean_x += static_cast<float>(dx) * agrees;
        lean_y += static_cast<float>(dy) * agrees;
        above += keep(difference > margin, counts);
        below += keep(difference < -margin, counts);
      }
    }
    // A line one sample wide survives, since it has neighbours that agree on opposite sides.
    const Floats support =
        agreeing - keep(lean_x * lean_x + lean_y * lean_y >= 2, keep(agreeing == 2, splat(1)));
    const Floats fewer = min(above, below);
    const Floats as_outlier = keep(above + below < 3.0F + 2.0F * support, splat(1));
    const Floats as_mixture = agreeing <= 2 ? splat(mixed_trust) : splat(1);
    const Floats trust = fewer >= 2 ? as_mixture : (support <= 1 ? as_outlier : splat(1));
    store(kept + x, load(weights.row(y) + x) * trust);
  }
}

}  // namespace

const SampleKernels& sample_kernels(simd::Target /*unused*/) {
  static constexpr SampleKernels kKernels{screen};
  return kKernels;
}

}  // namespace depthmend::multiscale
