#include "common/isa.h"

#include <initializer_list>

namespace depthmend {
namespace {

#ifdef __aarch64__
constexpr int32_t kNarrowest = DEPTHMEND_ISA_NEON;
#else
constexpr int32_t kNarrowest = DEPTHMEND_ISA_BASELINE;
#endif

}  // namespace

bool supports(int32_t instruction_set) {
#ifdef __x86_64__
  // These checks include the operating system's support for the wider registers.
  __builtin_cpu_init();
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  if (instruction_set == DEPTHMEND_ISA_AVX2) return avx2;
  if (instruction_set == DEPTHMEND_ISA_AVX512) {
    return avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
           __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl");
  }
#endif
  return instruction_set == DEPTHMEND_ISA_AUTO || instruction_set == kNarrowest;
}

int32_t widest_instruction_set() {
  for (const int32_t candidate : {DEPTHMEND_ISA_AVX512, DEPTHMEND_ISA_AVX2}) {
    if (supports(candidate)) return candidate;
  }
  return kNarrowest;
}

}  // namespace depthmend
