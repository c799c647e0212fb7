// The accurate and fast presets: one coarse-to-fine engine on two schedules.
#pragma once

#include <memory>

#include "common/job.h"

namespace depthmend::multiscale {

std::unique_ptr<Method> make_method();

}  // namespace depthmend::multiscale
