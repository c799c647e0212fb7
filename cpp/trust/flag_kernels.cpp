#include "trust/flag_kernels.h"

#include "common/simd.h"

namespace depthmend::trust {
namespace {

int flag_measured(SampleRow samples, uint8_t* __restrict flags) {
  if (samples.weights == nullptr) {
    for (int x = 0; x < samples.count; ++x)
      flags[x] = samples.weigh(samples.values[x], 1) > 0 ? 1 : 0;
  } else {
    for (int x = 0; x < samples.count; ++x)
      flags[x] = samples.weigh(samples.values[x], samples.weights[x]) > 0 ? 1 : 0;
  }
  uint16_t count = 0;  // a row has at most 65535
  for (int x = 0; x < samples.count; ++x) count += flags[x];
  return count;
}

uint64_t differences(const uint8_t* flags, const uint8_t* others, int count) {
  // Gathers the lowest bit of each of eight bytes in the top byte.
  constexpr uint64_t kGather = 0x0102040810204080;
  if (count == 64) {
    using Bytes = uint64_t __attribute__((vector_size(16)));
    Bytes any{};
    for (int x = 0; x < 64; x += 16)
      any |= simd::load_as<Bytes>(flags + x) ^ simd::load_as<Bytes>(others + x);
    if ((any[0] | any[1]) == 0) return 0;
  }
  uint64_t bits = 0;
  int x = 0;
  for (; x + 8 <= count; x += 8) {
    bits |= (simd::load_as<uint64_t>(flags + x) ^ simd::load_as<uint64_t>(others + x)) * kGather >>
            56 << x;
  }
  for (; x < count; ++x) bits |= static_cast<uint64_t>(flags[x] ^ others[x]) << x;
  return bits;
}

}  // namespace

const FlagKernels& flag_kernels(simd::Target /*unused*/) {
  static constexpr FlagKernels kKernels{flag_measured, differences};
  return kKernels;
}

}  // namespace depthmend::trust
