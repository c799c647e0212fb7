#include "paper/solver_kernels.h"

#include "common/vector_math.h"
#include "paper/model.h"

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

// The links between an upper and a lower row, which may be one, for dx from kFirst to kLast.
// Summing differences, rather than a diagonal less the neighbours, keeps the matrix positive
// definite in floats even where the data weight is a millionth of the links.
template <int kFirst, int kLast>
DEPTHMEND_INLINE Floats link_rows(const System& system, int y, int dy, const float* upper,
                                  float* upper_out) {
  constexpr int kCount = kLast - kFirst + 1;
  constexpr int kHalvesInLine = 32;
  const uint16_t* weights = system.links.row(y, kFirst, dy);
  const ptrdiff_t next_dx = system.links.stride();
  const float* lower = upper + dy * system.residual.stride();
  float* lower_out = upper_out + dy * system.residual.stride();
  const int width = system.width();
  Floats curvature{};
  // These rows are read side by side, which is more streams than a prefetcher follows. So the rows
  // that come next are fetched meanwhile, in the order of their addresses.
  const uint16_t* coming = weights + kCount * next_dx;
  for (int x = 0; x < width; x += kLanes) {
    for (int i = 0; i < kCount * kLanes; i += kHalvesInLine) {
      __builtin_prefetch(coming + kCount * x + i, 0, 2);
    }
    const Floats upper_value = load(upper + x);
    const Floats lower_value = load(lower + x);
    Floats down{};
    Floats up{};
    const uint16_t* w = weights + x;
#pragma GCC unroll 17
    for (int dx = kFirst; dx <= kLast; ++dx, w += next_dx) {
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

template <int kRadius = kMaxRadius>
double add_link_product(const System& system, int y, const float* in, float* out) {
  if constexpr (kRadius > 1) {
    if (system.links.radius() < kRadius) return add_link_product<kRadius - 1>(system, y, in, out);
  }
  Floats curvature = link_rows<1, kRadius>(system, y, 0, in, out);
  for (int dy = 1; dy <= kRadius && y + dy < system.height(); ++dy) {
    curvature += link_rows<-kRadius, kRadius>(system, y, dy, in, out);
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
  static constexpr SolverKernels kKernels{turn, start_product, add_link_product<>, advance};
  return kKernels;
}

}  // namespace depthmend::paper
