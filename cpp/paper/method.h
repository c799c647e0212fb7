// The paper preset.
#pragma once

#include <memory>

#include "common/job.h"
#include "paper/solver.h"

namespace depthmend::paper {

std::unique_ptr<Method> make_method(std::unique_ptr<Solver> solver = make_fused_solver());

}  // namespace depthmend::paper
