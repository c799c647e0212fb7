// The vector loops of the conjugate gradient solve.
#pragma once

#include "common/isa.h"
#include "paper/system.h"

namespace depthmend::paper {

struct ResidualNorms {
  double plain;           // r . r
  double preconditioned;  // r . r / diagonal
};

// Each takes row y of the system, and pointers to row y of vectors that are laid out as its planes
// are, with zeros in the padding.
struct SolverKernels {
  // direction = residual / diagonal + kept * direction
  void (*turn)(const System& system, int y, float kept, float* direction);
  // out = data_weight * in. Returns its part of in . A in.
  double (*start_product)(const System& system, int y, const float* in, float* out);
  // Adds the row's links to this row of A in and to those below. Returns their part of in . A in.
  double (*add_link_product)(const System& system, int y, const float* in, float* out);
  // solution += step * direction, and residual -= step * product
  ResidualNorms (*advance)(System& system, int y, float step, const float* direction,
                           const float* product, float* solution);
};

const SolverKernels& solver_kernels(Baseline);
const SolverKernels& solver_kernels(Avx2);
const SolverKernels& solver_kernels(Avx512);

}  // namespace depthmend::paper
