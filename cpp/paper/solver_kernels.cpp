#include "paper/solver_kernels.h"

#include "common/vector_math.h"

namespace depthmend::paper {
namespace {

using namespace simd;

void turn(const System& system, int y, float kept, float* direction) {
  const float* residual = system.residual.row(y);
  const float* diagonal = system.diagonal.row(y);
  for (int x = 0; x < system.width(); x += kLanes) {
    store(direction + x, load(residual + x) / load(diagonal + x) + kept * load(direction + x));
  }
}

double start_product(const System& system, int y, const float* in, float* out) {
  const float* data_weight = system.data_weight.row(y);
  Floats curvature{};
  for (int x = 0; x < system.width(); x += kLanes) {
    const Floats product = load(data_weight + x) * load(in + x);
    store(out + x, product);
    curvature += product * load(in + x);
  }
  return sum(curvature);
}

// The links between an upper and a lower row, which may be one, for dx from `first` to `last`.
// Summing differences, rather than a diagonal less the neighbours, keeps the matrix positive
// definite in floats even where the data weight is a millionth of the links.
DEPTHMEND_INLINE Floats link_rows(const System& system, int y, int dy, int first, int last,
                                  const float* upper, float* upper_out) {
  const uint16_t* weights = system.links.row(y, first, dy);
  const ptrdiff_t next_dx = system.links.stride();
  const float* lower = upper + dy * system.residual.stride();
  float* lower_out = upper_out + dy * system.residual.stride();
  const int width = system.width();
  Floats curvature{};
  for (int x = 0; x < width; x += kLanes) {
    const Floats upper_value = load(upper + x);
    const Floats lower_value = load(lower + x);
    Floats down{};
    Floats up{};
    const uint16_t* w = weights + x;
    for (int dx = first; dx <= last; ++dx, w += next_dx) {
      __builtin_prefetch(w + (last - first + 1) * next_dx);
      down += load_halves(w) * (upper_value - load(lower + x + dx));
      up += load_halves(w - dx) * (lower_value - load(upper + x - dx));
    }
    down *= 1 / Links::kScale;
    up *= 1 / Links::kScale;
    add_to(upper_out + x, down);
    add_to(lower_out + x, up);
    curvature += upper_value * down + lower_value * up;
  }
  return curvature;
}

double add_link_product(const System& system, int y, const float* in, float* out) {
  const int radius = system.links.radius();
  Floats curvature = link_rows(system, y, 0, 1, radius, in, out);
  for (int dy = 1; dy <= radius && y + dy < system.height(); ++dy) {
    curvature += link_rows(system, y, dy, -radius, radius, in, out);
  }
  return sum(curvature);
}

ResidualNorms advance(System& system, int y, float step, const float* direction,
                      const float* product, float* solution) {
  float* residual = system.residual.row(y);
  const float* diagonal = system.diagonal.row(y);
  Floats plain{};
  Floats preconditioned{};
  for (int x = 0; x < system.width(); x += kLanes) {
    add_to(solution + x, step * load(direction + x));
    const Floats left = load(residual + x) - step * load(product + x);
    store(residual + x, left);
    plain += left * left;
    preconditioned += left * left / load(diagonal + x);
  }
  return {sum(plain), sum(preconditioned)};
}

}  // namespace

const SolverKernels& solver_kernels(simd::Target /*unused*/) {
  static constexpr SolverKernels kKernels{turn, start_product, add_link_product, advance};
  return kKernels;
}

}  // namespace depthmend::paper
