// Eigen's ConjugateGradient on a stencil. Its vectors hold whole planes, padding included, so
// kernels work on them in place.
#pragma once

#include "common/plane.h"
#include "common/workers.h"

namespace depthmend {

constexpr int kMaxSteps = 1000;
constexpr int kStepsPerCheckpoint = 16;

// Sets out = A in, where both point to the first row of a plane. It leaves the padding alone.
using Product = Callback<const float*, float*>;

// Returns the steps that it took to cut the residual to `tolerance` times the right side's norm.
// The planes have one shape, and the right side's padding is 0. `checkpoint` may throw.
int solve_with_eigen(const Workers& workers, Product multiply, const Plane& diagonal,
                     const Plane& right_side, double tolerance, Callback<> checkpoint,
                     Plane& solution);

}  // namespace depthmend
