#include "learned/finish/output_kernels.h"

#include <cfloat>

#include "common/pixel_math.h"

namespace depthmend::learned {
namespace {

using namespace simd;
using measurement::Scale;

DEPTHMEND_INLINE Floats restored(const Scale& scale, Floats depth) {
  Floats value = depth * scale.signed_unit + scale.centre;
  if (scale.inverse) value = 1 / max(value, splat(FLT_MIN));
  return clamp(value, scale.lowest, scale.highest);
}

void restore_depth(const Scale& units, const float* depth, int count, float* out) {
  const Scale scale = units;
  for (int x = 0; x < count; x += kLanes) {
    store_first(out + x, restored(scale, load(depth + x)), count - x);
  }
}

void restore_width(const Scale& units, const float* depth, const float* log_width, int count,
                   float* out) {
  const Scale scale = units;
  for (int x = 0; x < count; x += kLanes) {
    Floats width = limited_exp(load(log_width + x)) * __builtin_fabsf(scale.signed_unit);
    if (scale.inverse) {
      const Floats value = restored(scale, load(depth + x));
      width = width * value * value;
    }
    store_first(out + x, clamp(width, FLT_MIN, FLT_MAX), count - x);
  }
}

}  // namespace

const OutputKernels& output_kernels(simd::Target /*unused*/) {
  static constexpr OutputKernels kKernels{restore_depth, restore_width};
  return kKernels;
}

}  // namespace depthmend::learned
