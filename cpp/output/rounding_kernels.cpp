#include "output/rounding_kernels.h"

#include "common/simd.h"

namespace depthmend::output {
namespace {

void round_to_shorts(const float* in, int count, uint16_t* out) {
#pragma omp simd
  for (int x = 0; x < count; ++x) {
    const float raised = in[x] > 1 ? in[x] : 1;
    const float held = raised < 65535 ? raised : 65535;
    const float half_up = __builtin_isnan(in[x]) != 0 ? 0 : held + 0.5F;
    out[x] = static_cast<uint16_t>(static_cast<int32_t>(half_up));
  }
}

}  // namespace

const RoundingKernels& rounding_kernels(simd::Target /*unused*/) {
  static constexpr RoundingKernels kKernels{round_to_shorts};
  return kKernels;
}

}  // namespace depthmend::output
