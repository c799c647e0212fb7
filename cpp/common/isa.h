// Run-time choice between the copies of a kernel file, one for each instruction set.
#pragma once

#include <cstdint>

#include "depthmend/depthmend.h"

namespace depthmend {

// Tags that tell the copies apart. On ARM the baseline copy is the NEON one.
struct Baseline {};
struct Avx2 {};
struct Avx512 {};

// Whether this build has a depthmend_instruction_set and this processor runs it.
bool supports(int32_t instruction_set);

int32_t widest_instruction_set();

// Calls `choose` with the tag of a supported instruction set.
template <typename Choose>
decltype(auto) dispatch([[maybe_unused]] int32_t instruction_set, Choose choose) {
#ifdef __x86_64__
  if (instruction_set == DEPTHMEND_ISA_AVX512) return choose(Avx512{});
  if (instruction_set == DEPTHMEND_ISA_AVX2) return choose(Avx2{});
#endif
  return choose(Baseline{});
}

}  // namespace depthmend

// The table of kernels that `function` gives for a job's instruction set. It is a macro because a
// set of overloads cannot be an argument.
#define DEPTHMEND_KERNELS(job, function) \
  (*::depthmend::dispatch((job).options.instruction_set, [](auto isa) { return &function(isa); }))
