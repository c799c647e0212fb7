// The paper preset.
#pragma once

#include <memory>

#include "common/job.h"

namespace depthmend::paper {

std::unique_ptr<Method> make_method();

}  // namespace depthmend::paper
